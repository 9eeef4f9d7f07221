/* Labels as other programs see them: poppler and zpl-renderer-js draw the files, and ZXing reads the result. */
#include "support/process.h"

#include "common/file.h"
#include "label/label.h"

#include <png.h>

#define RENDER_ZPL "node", (SOURCE_DIR "/tests/zpl/render.js")
#define SERIAL "8SSDXAYBZCWDEFGHJKLMNPQ" /* with no digits in a row, as wide as 23 characters get */
#define SSCC "106141410000000019"

static const int resolutions[] = {203, 300, 600};

static const struct named_text longest_values[] = {
    {"serial", SERIAL},
    {"serial_text", "CN-0GR452-12345-7BK-0001-A00"},
    {"model", "WWWWWWWWWWWWWWWWWWWW"},
    {"control_code", "MIXED"},
    {"week", "05/27"},
    {"hw_revision", "3A"},
    {"fw_revision", "1.02"},
    {"origin", "CHINA (S1)"},
    {"part_number", "SD10A12345"},
    {"fru_number", "5D10A12346"},
    {"marks", "液晶显示屏 中国制造, and then so many marks of the user's own that they take a second line"},
    {"run", "1234567"},
    {"test", "high-temp-operation"},
    {"sscc", SSCC},
    {"panels", "9999"},
    {"cartons", "999"},
    {"date", "2026-12-28"},
};

static named_text_list values_for(const struct label_template *template)
{
    text_list fields = label_template_fields(arena, template);
    named_text_list values = {0};

    LIST_EACH (field, fields)
        for (size_t i = 0; i < COUNT_OF(longest_values); i++)
            if (text_equal(longest_values[i].name, *field))
                *LIST_ADD(arena, values) = longest_values[i];
    return values;
}

static const char *save(const struct raster *raster, enum label_format format, const char *stem)
{
    const char *path = FORMAT("%s.%s", stem, choice_name(label_format_names, format));
    struct buffer file = {.arena = arena};

    REQUIRE(label_write(raster, format, &file, &problem) && file_write(path, file.bytes, file.size, 0600, &problem));
    return path;
}

/* ZXing 1.4 fails an assertion of its own when it finds one barcode at two scales. */
static const char *scan(const char *image)
{
    return SUCCEEDS(RUN("ZXingReader", "-noscale", image)).output;
}

static void check_same_dots(const char *image, const struct raster *raster)
{
    png_image png = {.version = PNG_IMAGE_VERSION};
    uint8_t *greys = arena_array(arena, (size_t)raster->width, (size_t)raster->height);
    int differing = 0;

    REQUIRE(png_image_begin_read_from_file(&png, image));
    REQUIRE((int)png.width == raster->width && (int)png.height == raster->height);
    png.format = PNG_FORMAT_GRAY;
    REQUIRE(png_image_finish_read(&png, NULL, greys, 0, NULL));
    for (int y = 0; y < raster->height; y++) {
        const uint8_t *row = raster_row(raster, y);
        for (int x = 0; x < raster->width; x++)
            differing += (*greys++ < 128) != (row[x] != 0);
    }
    CHECK_THAT(!differing, "%d dots of %s differ", differing, image);
}

static void check_every_output(const struct label_template *template, const char *content, const char *identifier)
{
    const char *folder = scratch_folder(arena), *stems[COUNT_OF(resolutions)];
    struct raster rasters[COUNT_OF(resolutions)];

    for (size_t i = 0; i < COUNT_OF(resolutions); i++) {
        stems[i] = FORMAT("%s/%s-%d", folder, template->name, resolutions[i]);
        REQUIRE(label_render(arena, template, values_for(template), resolutions[i], &rasters[i], &problem));
        save(&rasters[i], LABEL_PNG, stems[i]);
        const char *pdf = save(&rasters[i], LABEL_PDF, stems[i]);
        CHECK_TEXT(RUN("pdftoppm", "-r", FORMAT("%d", resolutions[i]), "-gray", "-png", "-singlefile", pdf, pdf).errors,
                   "");
    }
    SUCCEEDS(RUN(RENDER_ZPL, save(&rasters[0], LABEL_ZPL, stems[0]), "8", save(&rasters[1], LABEL_ZPL, stems[1]), "12",
                 save(&rasters[2], LABEL_ZPL, stems[2]), "24"));

    static const char *const endings[] = {"png", "pdf.png", "zpl-1.png"};
    for (size_t i = 0; i < COUNT_OF(resolutions); i++) {
        for (size_t ending = 0; ending < COUNT_OF(endings); ending++) {
            const char *image = FORMAT("%s.%s", stems[i], endings[ending]), *seen = scan(image);
            CHECK_CONTAINS(seen, FORMAT("\"%s\"", content));
            CHECK_CONTAINS(seen, FORMAT("Identifier: %s", identifier));
            check_same_dots(image, &rasters[i]);
        }
    }
}

TEST(every_built_in_template_scans_and_has_the_same_dots_in_every_output)
{
    text_list names = label_built_in_names(arena);

    CHECK_EQUAL(names.count, 6);
    LIST_EACH (name, names) {
        struct label_template template;
        REQUIRE(label_template_built_in(arena, *name, &template, &problem));
        if (text_equal(*name, "carton") || text_equal(*name, "pallet"))
            check_every_output(&template, "00" SSCC, "]C1");
        else
            check_every_output(&template, SERIAL, text_equal(*name, "dell-ppid") ? "]d1" : "]C0");
    }
}

static struct label_template one_code(const char *type, const char *content)
{
    const char *json =
        double_quoted(FORMAT("{'name': 'own', 'width_mm': 80, 'height_mm': 20, 'elements': [{'type': '%s',"
                             "'content': '%s', 'x_mm': 0, 'y_mm': 0, 'width_mm': 80, 'height_mm': 20}]}",
                             type, content));
    struct label_template template;

    REQUIRE(shape_parse(arena, &label_template_shape, json, strlen(json), &template, &problem));
    return template;
}

TEST(a_qr_code_scans_in_every_output)
{
    struct label_template template = one_code("qr", "{{{serial}}}");

    check_every_output(&template, "{" SERIAL "}", "]Q1");
}

TEST(a_2d_code_holds_chinese_as_utf8)
{
    static const char *const types[] = {"qr", "data-matrix"};

    for (size_t i = 0; i < COUNT_OF(types); i++) {
        struct label_template template = one_code(types[i], "液晶");
        struct raster raster;
        REQUIRE(label_render(arena, &template, (named_text_list){0}, 203, &raster, &problem));
        const char *seen = scan(save(&raster, LABEL_PNG, FORMAT("%s/code", scratch_folder(arena))));
        CHECK_CONTAINS(seen, "E6 B6 B2 E6 99 B6");
        CHECK_CONTAINS(seen, "HasECI:     true");
    }
}

TEST(a_table_gives_a_label_a_row_in_its_order)
{
    static const char table[] = "Serial;Control code;Note\r\n0001;0A30G;x\r\nA^XZ~JR;0A30G;y\r\n\"C;3\";3A01G;z\r\n";
    static const char *const serials[] = {"0001", "A^XZ~JR", "C;3"}, *const formats[] = {"pdf", "zpl"};
    const char *csv = scratch_file("strips.csv", table, strlen(table)), *folder = scratch_folder(arena);
    const char *pdf = FORMAT("%s/all.pdf", folder), *zpl = FORMAT("%s/all.zpl", folder);

    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const cJSON *result =
            SUCCEEDS(RUN(PANELPROOF, "label", "render", "panel-strip", "--from", csv, "--set", "model=M", "--set",
                         "week=05/27", "--json", "--output", FORMAT("%s/all.%s", folder, formats[i])))
                .json;
        CHECK_EQUAL(dig_number(result, "labels"), 3);
        CHECK_CONTAINS(dig_text(result, "notes.0"), "\"Note\" is not used");
    }
    CHECK_CONTAINS(RUN("pdfinfo", pdf).output, "255.12 x 25.4"); /* 90 x 9 mm in points, to the nearest dot */
    CHECK_TEXT(RUN("pdftoppm", "-r", "300", "-png", pdf, pdf).errors, "");
    CHECK(!strchr(read_text(zpl), '~') && !strstr(read_text(zpl), "^FD"));
    SUCCEEDS(RUN(RENDER_ZPL, zpl, "12"));
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        for (size_t row = 0; row < COUNT_OF(serials); row++)
            CHECK_CONTAINS(scan(FORMAT("%s/all.%s-%zu.png", folder, formats[i], row + 1)),
                           FORMAT("\"%s\"", serials[row]));
}

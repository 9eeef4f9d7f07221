#include "support/test.h"

#include "common/shape_write.h"
#include "label/label.h"

#include <glib.h>
#include <png.h>
#include <pthread.h>
#include <stdlib.h>

#define AT(x, y, width, height) "'x_mm': " #x ", 'y_mm': " #y ", 'width_mm': " #width ", 'height_mm': " #height
#define WHOLE AT(0, 0, 80, 40)

/* These tests draw in the runner itself, which support/leaks.supp does not reach. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): LeakSanitizer looks for these names
const char *__lsan_default_suppressions(void);
const char *__lsan_default_options(void);

const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig";
}

const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static struct label_template template;
static struct raster raster;

static bool parse_json(const char *json)
{
    return shape_parse(arena, &label_template_shape, json, strlen(json), &template, &problem);
}

static bool parse(const char *elements)
{
    return parse_json(
        double_quoted(FORMAT("{'name': 'own', 'width_mm': 80, 'height_mm': 40, 'elements': [%s]}", elements)));
}

/* `value` is that of the field v, if the elements have it. */
static bool draw(const char *elements, const char *value, int dpi)
{
    REQUIRE(parse(elements));
    return label_render(arena, &template, (named_text_list){&(struct named_text){"v", value}, value != NULL}, dpi,
                        &raster, &problem);
}

static struct box inked(void)
{
    int left = raster.width, top = raster.height, right = 0, bottom = 0;

    for (int y = 0; y < raster.height; y++)
        for (int x = 0; x < raster.width; x++)
            if (raster_row(&raster, y)[x])
                left = MIN(left, x), top = MIN(top, y), right = MAX(right, x + 1), bottom = y + 1;
    return (struct box){left, top, right - left, bottom - top};
}

TEST(built_in_templates_are_valid_and_have_their_fields)
{
    static const char *const fields[][2] = {
        {"panel-strip", "serial model control_code week"},
        {"shipping-label",
         "model week control_code origin hw_revision fw_revision serial part_number fru_number marks"},
        {"dell-ppid", "serial serial_text part_number model origin"},
        {"sample-tag", "test run model control_code serial"},
        {"carton", "model control_code panels date sscc"},
        {"pallet", "model control_code date cartons panels sscc"},
    };

    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        struct buffer joined = {.arena = arena};
        REQUIRE(label_template_built_in(arena, fields[i][0], &template, &problem));
        REQUIRE(parse_json(shape_json(arena, &label_template_shape, &template)));
        text_list names = label_template_fields(arena, &template);
        LIST_EACH (name, names)
            buffer_join(&joined, " ", *name);
        CHECK_TEXT(joined.bytes, fields[i][1]);
        CHECK_TEXT(template.name, fields[i][0]);
    }
}

TEST(an_invalid_template_is_refused_by_field)
{
    static const char *const cases[][2] = {
        {"{'type': 'ean', " WHOLE "}", "elements[0].type is"},
        {"{'type': 'text', " WHOLE "}", "elements[0].content is missing"},
        {"{'type': 'image', " WHOLE "}", "elements[0].png_base64 is missing"},
        {"{'type': 'line', 'bold': true, " WHOLE "}", "elements[0].bold is given, but the type line"},
        {"{'type': 'text', 'content': '{Serial}', " WHOLE "}", "content has a stray brace"},
        {"{'type': 'text', 'content': 'a {b', " WHOLE "}", "content has a stray brace"},
        {"{'type': 'text', 'content': 'a', 'font': 'No Such Sans', " WHOLE "}", "elements[0].font is"},
        {"{'type': 'gs1-128', 'content': '{v}', " WHOLE "}", "expected an application identifier"},
        {"{'type': 'box', " WHOLE "}, {'type': 'line', " AT(1, 0, 80, 1) "}", "elements[1].width_mm is 80"},
        {"{'type': 'line', " AT(0, 39, 8, 2) "}", "elements[0].height_mm is 2"},
        {"{'type': 'image', 'png_base64': 'data:image/png', " WHOLE "}", "expected base64"},
        {"{'type': 'image', 'png_base64': 'AAAA', " WHOLE "}", "elements[0].png_base64 is not a whole PNG"},
    };
    struct buffer lines = {.arena = arena};

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_REFUSED(parse(cases[i][0]), cases[i][1]);
    for (int i = 0; i < 40; i++)
        buffer_join(&lines, ",", "{'type': 'line', " WHOLE "}");
    CHECK_REFUSED(parse(lines.bytes), "elements cover 128000 square mm");
    CHECK_REFUSED(parse(FORMAT("%s,%s", lines.bytes, lines.bytes)), "elements has 80 items");
    CHECK_REFUSED(parse_json(double_quoted("{'name': 'a', 'width_mm': 300, 'height_mm': 300, 'elements': [{'type': "
                                           "'box', " WHOLE "}]}")),
                  "height_mm is 300");
    CHECK_REFUSED(parse_json(double_quoted("{'name': 'a', 'width_mm': 80, 'height_mm': 40, 'optional_fields': ['b'],"
                                           "'elements': [{'type': 'box', " WHOLE "}]}")),
                  "optional_fields has \"b\"");
}

TEST(an_optional_field_may_be_empty_or_left_out)
{
    REQUIRE(parse("{'type': 'qr', 'content': '{v}', " WHOLE "}"));
    CHECK_REFUSED(label_check_values(arena, &template, (named_text_list){0}, &problem), "v is missing");
    *LIST_ADD(arena, template.optional_fields) = "v";
    CHECK(label_check_values(arena, &template, (named_text_list){&(struct named_text){"v", ""}, 1}, &problem));
    REQUIRE(label_render(arena, &template, (named_text_list){0}, 203, &raster, &problem));
    CHECK(raster_is_blank(&raster, (struct box){0, 0, raster.width, raster.height}));
}

TEST(gs1_values_are_checked_and_cannot_add_an_identifier)
{
    const char *sscc = "{'type': 'gs1-128', 'content': '(00){v}', " WHOLE "}";
    const char *lot = "{'type': 'gs1-128', 'content': '(10){v}', " WHOLE "}";

    CHECK_REFUSED(draw(sscc, "006141410000000013", 203), "v: GS1-128 cannot hold");
    CHECK_CONTAINS(problem.detail, "expected '2'");
    CHECK_REFUSED(draw(sscc, "00614141000000001", 203), "length");
    CHECK_REFUSED(draw(lot, "A[37]5", 203), "square brackets");
    CHECK(draw(lot, "A(00)5", 203)); /* as an identifier, 00 would need 18 digits */
}

static const char *code_in(const char *type, double side_mm)
{
    return FORMAT("{'type': '%s', 'content': '{v}', 'x_mm': 0, 'y_mm': 0, 'width_mm': %g, 'height_mm': %g}", type,
                  side_mm, side_mm);
}

TEST(the_size_in_a_refusal_is_enough_and_keeps_module_and_quiet_zone)
{
    static const struct {
        const char *type;
        int modules, quiet_modules;
        double module_mm;
    } codes[] = {{"code128", 68, 10, 0.19}, {"data-matrix", 10, 1, 0.25}, {"qr", 21, 4, 0.25}};
    static const int resolutions[] = {203, 300, 600};

    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        for (size_t r = 0; r < COUNT_OF(resolutions); r++) {
            REQUIRE(!draw(code_in(codes[i].type, 2), "ABC", resolutions[r]) && strstr(problem.detail, "needs "));
            double needed_mm = strtod(strstr(problem.detail, "needs ") + strlen("needs "), NULL);
            CHECK(!draw(code_in(codes[i].type, needed_mm - 0.25), "ABC", resolutions[r]));
            REQUIRE(draw(code_in(codes[i].type, needed_mm), "ABC", resolutions[r]));
            struct box ink = inked();
            int module_dots = ink.width / codes[i].modules, quiet_dots = codes[i].quiet_modules * module_dots;
            CHECK_EQUAL(ink.width % codes[i].modules, 0);
            CHECK(raster_mm(&raster, module_dots) >= codes[i].module_mm);
            CHECK(ink.x >= quiet_dots && ink.x + ink.width + quiet_dots <= raster_dots(&raster, needed_mm));
        }
    }
}

TEST(nothing_may_enter_a_quiet_zone_whichever_comes_first)
{
    const char *code = "{'type': 'code128', 'content': 'ABC', 'align': 'left', " AT(0, 0, 60, 10) "}";
    const char *intruders[] = {"{'type': 'line', " AT(2, 0, 0.2, 10) "}",
                               "{'type': 'text', 'content': 'x', " AT(1, 2, 4, 4) "}",
                               "{'type': 'data-matrix', 'content': 'x', " AT(0, 2, 4, 4) "}"};

    for (size_t i = 0; i < COUNT_OF(intruders); i++) {
        CHECK_REFUSED(draw(FORMAT("%s, %s", code, intruders[i]), NULL, 300), "another element is in the way");
        CHECK_REFUSED(draw(FORMAT("%s, %s", intruders[i], code), NULL, 300), "another element is in the way");
    }
    CHECK(draw(FORMAT("%s, {'type': 'line', " AT(0, 10, 80, 1) "}", code), NULL, 300));
}

TEST(text_stays_in_its_box_or_is_refused)
{
    const char *line = "{'type': 'text', 'content': '{v}', 'align': 'right', " AT(10, 10, 20, 12) "}";
    const char *lines = "{'type': 'text', 'content': '{v}', 'wrap': true, " AT(10, 10, 20, 12) "}";
    const char *chinese = "液晶显示屏中国制造請勿擠壓";

    CHECK_REFUSED(draw(line, chinese, 300), "at 300 dpi and has 20.0 x 12.0 mm");
    CHECK_REFUSED(draw(line, "ok \xF4\x8F\xBF\xBD", 300), "v: no installed font has the character U+10FFFD");
    REQUIRE(draw(lines, chinese, 300));
    struct box ink = inked();
    CHECK(ink.x >= 118 && ink.x + ink.width <= 354 && ink.y >= 118 && ink.height > 50 && ink.height < 80);
    REQUIRE(draw(line, "Ωж", 300));
    CHECK_NEAR(inked().x + inked().width, 353, 0.01);
}

/* The left half is black, and the right is transparent black. */
static const char *logo(png_uint_32 width, png_uint_32 height, size_t cut_bytes)
{
    png_image png = {.version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_GA};
    uint8_t *pixels = arena_array(arena, 2 * (size_t)width, height), file[40000];
    png_alloc_size_t size = sizeof file;

    for (size_t i = 0; i < (size_t)width * height; i++)
        pixels[2 * i + 1] = i % width < width / 2 ? 255 : 0;
    REQUIRE(png_image_write_to_memory(&png, file, &size, 0, pixels, 0, NULL));
    char *base64 = g_base64_encode(file, size - cut_bytes);
    arena_adopt(arena, base64, g_free);
    return FORMAT("{'type': 'image', 'png_base64': '%s', " AT(0, 0, 50.8, 25.4) "}", base64);
}

TEST(a_logo_keeps_its_proportions_and_has_limits)
{
    static const png_uint_32 sides[] = {10, 1000};

    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        REQUIRE(draw(logo(sides[i], sides[i], 0), NULL, 300));
        struct box ink = inked();
        CHECK(ink.x == 150 && ink.y == 0 && ink.width == 150 && ink.height == 300);
    }
    CHECK_REFUSED(parse(logo(1001, 1000, 0)), "png_base64 has 1001 x 1000 pixels");
    CHECK_REFUSED(parse(logo(100, 100, 40)), "png_base64 is not a whole PNG");
}

static const char *zpl_of_size(struct arena *owner, int size_dots)
{
    struct label_element text = template.elements.items[0];
    struct label_template own = template;
    struct buffer zpl = {.arena = owner};
    struct problem failure;
    struct raster dots;

    text.size_mm = size_dots * 25.4 / 203;
    own.elements.items = &text;
    return label_render(owner, &own, (named_text_list){0}, 203, &dots, &failure) &&
                   label_write(&dots, LABEL_ZPL, &zpl, &failure)
               ? zpl.bytes
               : NULL;
}

enum { SMALLEST_DOTS = 8, SIZES = 140 }; /* more fonts than are kept at once */

static void *find_difference(void *expected)
{
    struct arena *own = arena_new();
    bool is_same = true;

    for (int i = 0; i < SIZES; i++)
        is_same = is_same && text_equal(zpl_of_size(own, SMALLEST_DOTS + i), ((const char **)expected)[i]);
    arena_free(own);
    return is_same ? NULL : expected;
}

TEST(threads_draw_the_same_dots_while_the_fonts_are_renewed)
{
    const char *expected[SIZES];
    pthread_t threads[3];

    REQUIRE(parse("{'type': 'text', 'content': 'Ag液', " WHOLE "}"));
    for (int i = 0; i < SIZES; i++)
        REQUIRE((expected[i] = zpl_of_size(arena, SMALLEST_DOTS + i)));
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        REQUIRE(pthread_create(&threads[i], NULL, find_difference, expected) == 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *difference;
        CHECK(pthread_join(threads[i], &difference) == 0 && !difference);
    }
}

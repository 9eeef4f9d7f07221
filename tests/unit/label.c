#include "support/process.h"

#include <unistd.h>

static struct finished render(const char *serial, const char *model, const char *dpi, const char *path)
{
    return RUN(PANELPROOF, "label", "render", "panel-strip", "--set", FORMAT("serial=%s", serial), "--set",
               FORMAT("model=%s", model), "--set", "control_code=0A30G", "--set", "week=05/27", "--dpi", dpi,
               "--output", path);
}

static long png_number_at(const char *png, size_t offset)
{
    const unsigned char *bytes = (const unsigned char *)png + offset;

    return (long)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

TEST(the_strip_is_90_by_9_mm_and_an_independent_reader_gets_the_serial)
{
    static const struct {
        const char *dpi;
        long width, height, dots_per_metre;
    } sizes[] = {{"203", 719, 72, 7992}, {"300", 1063, 106, 11811}, {"600", 2126, 213, 23622}};
    static const char *const serials[] = {"11S42T0332Z1ZCXAYBZCWD", "CN0GR452123457BK0001A00", "ABC123"};
    const char *path = FORMAT("%s/strip.png", scratch_folder(arena));

    for (size_t size = 0; size < COUNT_OF(sizes); size++) {
        for (size_t i = 0; i < COUNT_OF(serials); i++) {
            SUCCEEDS(render(serials[i], "B154SW01-V1", sizes[size].dpi, path));
            CHECK_CONTAINS(RUN("ZXingReader", path).output, FORMAT("\"%s\"", serials[i]));
        }
        const char *png = read_text(path);
        CHECK_EQUAL(png_number_at(png, 16), sizes[size].width);
        CHECK_EQUAL(png_number_at(png, 20), sizes[size].height);
        CHECK_EQUAL(png_number_at(png, 41), sizes[size].dots_per_metre);
    }
}

TEST(what_cannot_be_printed_whole_is_refused_and_nothing_is_written)
{
    const char *path = FORMAT("%s/strip.png", scratch_folder(arena));

    /* 40 letters take 475 modules and the quiet zones 20, at two dots each. */
    CHECK_FAILS(render("ABABABABABABABABABABABABABABABABABABABAB", "M", "203", path), 1, "needs 123.9 mm at 203 dpi");
    CHECK_FAILS(render("ABC123", FORMAT("%080d", 0), "300", path), 1, "the text");
    CHECK_FAILS(render("ABC\xC3\xA9", "M", "300", path), 1, "expected printable ASCII");
    CHECK_FAILS(render("ABC123", "\xF4\x8F\xBF\xBD", "300", path), 1, "no installed font");
    CHECK_FAILS(render("ABC123", "two\nlines", "300", path), 1, "model is \"two\\x0Alines\"");
    CHECK_FAILS(render("", "M", "300", path), 1, "serial is \"\"");
    CHECK_FAILS(render("ABC123", "M", "72", path), 1, "--dpi is 72; expected 203, 300 or 600");
    CHECK_FAILS(RUN(PANELPROOF, "label", "render", "panel-strip", "--set", "serial=A", "--output", path), 1,
                "model is missing");
    CHECK(access(path, F_OK) != 0);
    SUCCEEDS(render("ABC123", "<b>{serial}&", "300", path));
}

static struct finished render_table(const char *table, const char *path)
{
    return RUN_WITH_INPUT(table, PANELPROOF, "label", "render", "panel-strip", "--from", "-", "--set", "model=M",
                          "--set", "week=05/27", "--output", path);
}

TEST(a_refused_row_leaves_the_output_as_it_was)
{
    const char *folder = scratch_folder(arena), *path = FORMAT("%s/all.zpl", folder);

    CHECK_FAILS(render_table("serial,control_code\nA1,X\nAé,X\n", path), 1, "line 3: serial: Code 128 cannot hold");
    CHECK_FAILS(render_table("serial,control_code\nA1,X\nA2,\n", path), 1, "line 3");
    CHECK_FAILS(render_table("serial,other\nA1,X\n", path), 1, "control_code");
    CHECK_FAILS(render_table("serial,control_code,model\nA1,X,N\n", path), 1, "model is both a column and");
    CHECK_FAILS(render_table("serial,control_code\nA1,X\nA2,X\n", FORMAT("%s/all.png", folder)), 1,
                "a PNG holds one label");
    CHECK_TEXT(RUN("ls", folder).output, "");

    SUCCEEDS(render_table("serial,control_code\nA1,X\n", path));
    const char *before = read_text(path);
    CHECK_FAILS(render_table("serial,control_code\nB1,X\nBé,X\n", path), 1, "line 3");
    CHECK_TEXT(read_text(path), before);
}

TEST(a_template_may_be_a_file_and_the_output_a_stream)
{
    const char *json = double_quoted("{'name': 'own', 'width_mm': 2, 'height_mm': 1, 'elements': [{'type': 'box',"
                                     "'x_mm': 0, 'y_mm': 0, 'width_mm': 1, 'height_mm': 1}]}");
    const char *path = scratch_file("own.json", json, strlen(json));

    CHECK_TEXT(RUN(PANELPROOF, "label", "render", path, "--dpi", "203", "--format", "zpl", "--output", "-").output,
               "^XA\n^PW16\n^LL8\n^LH0,0\n^FO0,0^GFA,16,16,2,FF,:C3,:::FF,:^FS\n^PQ1\n^XZ\n");
    CHECK_FAILS(RUN(PANELPROOF, "label", "render", path, "--format", "zpl", "--output", "/dev/full"), 1,
                "cannot write /dev/full");
    CHECK_FAILS(RUN(PANELPROOF, "label", "render", path, "--output", FORMAT("%s.jpg", path)), 1, ".png, .pdf or .zpl");
    CHECK_FAILS(RUN(PANELPROOF, "label", "render", path, "--format", "zpl", "--output", FORMAT("%s.pdf", path)), 1,
                "--format is zpl, but");
    CHECK_FAILS(RUN(PANELPROOF, "label", "render", scratch_file("bad.json", "{}", 2), "--output", "-"), 1,
                "bad.json: name is missing");
}

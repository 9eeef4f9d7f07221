#include "label/draw.h"

#include <glib.h>
#include <png.h>
#include <string.h>

enum { MAX_PIXELS = 1000 * 1000, MAX_SIDE_PIXELS = 4000 };

struct picture {
    int width, height;
    uint8_t *greys;
};

static bool decode(struct arena *arena, const char *base64, struct picture *picture, struct problem *problem)
{
    png_image png = {.version = PNG_IMAGE_VERSION};
    gsize size = 0;

    if (strlen(base64) < 4 || !text_has_only(base64, CAPITALS SMALL_LETTERS DIGITS "+/="))
        return problem_field(problem, "png_base64", "is %s; expected base64 alone", text_quote(base64).text);
    const guchar *bytes = g_base64_decode_inplace(arena_text(arena, base64), &size);
    if (png_image_begin_read_from_memory(&png, bytes, size)) {
        if (MAX(png.width, png.height) > MAX_SIDE_PIXELS || png.width * png.height > MAX_PIXELS) {
            png_image_free(&png);
            return problem_field(problem, "png_base64", "has %u x %u pixels; expected at most %d a side and %s in all",
                                 png.width, png.height, MAX_SIDE_PIXELS, text_grouped(MAX_PIXELS, 0).text);
        }
        png.format = PNG_FORMAT_GRAY;
        *picture = (struct picture){(int)png.width, (int)png.height, arena_array(arena, png.width, png.height)};
        if (png_image_finish_read(&png, &(png_color){255, 255, 255}, picture->greys, 0, NULL))
            return true;
    }
    return problem_field(problem, "png_base64", "is not a whole PNG file: %s", png.message);
}

bool image_check(const char *png_base64, struct problem *problem)
{
    struct arena *scratch = arena_new();
    struct picture picture;
    bool is_sound = decode(scratch, png_base64, &picture, problem);

    arena_free(scratch);
    return is_sound;
}

/* Whether the pixels under dot (x, y) of `box` are, on average, nearer black than white. */
static bool is_dark(const struct picture *picture, struct box box, int x, int y)
{
    int left = x * picture->width / box.width, right = MAX(left + 1, (x + 1) * picture->width / box.width);
    int top = y * picture->height / box.height, bottom = MAX(top + 1, (y + 1) * picture->height / box.height);
    int sum = 0;

    for (int row = top; row < bottom; row++)
        for (int column = left; column < right; column++)
            sum += picture->greys[row * picture->width + column];
    return sum < 128 * (right - left) * (bottom - top);
}

bool draw_image(struct canvas *canvas, struct box box, const struct label_element *element)
{
    struct picture picture;

    if (!decode(canvas->arena, element->png_base64, &picture, canvas->problem))
        return false;

    int width = CLAMP(box.height * picture.width / picture.height, 1, box.width);
    int height = CLAMP(box.width * picture.height / picture.width, 1, box.height);
    box = (struct box){aligned_left(box, width, element->align), box.y + (box.height - height) / 2, width, height};
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            raster_row(canvas->raster, box.y + y)[box.x + x] |= is_dark(&picture, box, x, y);
    return true;
}

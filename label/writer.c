#include "label/formats.h"
#include "label/label.h"

#include <errno.h>
#include <string.h>

const char *const label_format_names[] = {"png", "pdf", "zpl", NULL};

struct label_writer {
    enum label_format format;
    FILE *output;
    size_t count;
    struct pdf pdf;
};

static void release_writer(void *object)
{
    const struct label_writer *writer = object;

    if (writer->pdf.index)
        fclose(writer->pdf.index);
}

struct label_writer *label_writer_new(struct arena *arena, enum label_format format, FILE *output)
{
    struct label_writer *writer = arena_alloc(arena, sizeof *writer);

    *writer = (struct label_writer){format, output};
    arena_adopt(arena, writer, release_writer);
    return writer;
}

static bool failed(struct problem *problem)
{
    return problem_set(problem, PROBLEM_INTERNAL, "the labels could not be written: %s", strerror(errno));
}

static bool add(struct label_writer *writer, struct arena *scratch, const struct raster *raster,
                struct problem *problem)
{
    const uint8_t *packed = raster_pack(scratch, raster);
    struct buffer encoded = {.arena = scratch};

    if (writer->format == LABEL_PDF) {
        writer->pdf.index = writer->pdf.index ? writer->pdf.index : tmpfile();
        return (writer->pdf.index && pdf_add_page(&writer->pdf, scratch, raster, packed, writer->output)) ||
               failed(problem);
    }
    if (writer->format == LABEL_ZPL)
        encode_zpl(raster, packed, &encoded);
    else if (writer->count)
        return problem_set(problem, PROBLEM_INVALID, "a PNG holds one label; expected PDF or ZPL for more");
    else if (!encode_png(raster, packed, &encoded, problem))
        return false;
    fwrite(encoded.bytes, 1, encoded.size, writer->output);
    return true;
}

bool label_writer_add(struct label_writer *writer, const struct raster *raster, struct problem *problem)
{
    struct arena *scratch = arena_new();
    bool done = add(writer, scratch, raster, problem) && (!ferror(writer->output) || failed(problem));

    arena_free(scratch);
    writer->count += done;
    return done;
}

bool label_writer_finish(struct label_writer *writer, struct problem *problem)
{
    if (!writer->count)
        return problem_set(problem, PROBLEM_INVALID, "there is no label to write");
    return ((writer->format != LABEL_PDF || pdf_finish(&writer->pdf, writer->output)) && fflush(writer->output) == 0 &&
            !ferror(writer->output)) ||
           failed(problem);
}

static ssize_t append(void *buffer, const char *bytes, size_t size)
{
    buffer_add(buffer, bytes, size);
    return (ssize_t)size;
}

bool label_write(const struct raster *raster, enum label_format format, struct buffer *output, struct problem *problem)
{
    struct label_writer writer = {format, fopencookie(output, "w", (cookie_io_functions_t){.write = append})};

    if (!writer.output)
        return failed(problem);
    if (format == LABEL_PDF) /* one page needs no temporary file */
        writer.pdf.index = fmemopen(NULL, PDF_INDEX_BYTES_A_PAGE + 1, "w+");
    bool done = label_writer_add(&writer, raster, problem) && label_writer_finish(&writer, problem);
    release_writer(&writer);
    fclose(writer.output);
    return done;
}

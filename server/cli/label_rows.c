#include "cli/label_rows.h"

#include "common/file.h"

#include <stdlib.h>
#include <string.h>

static bool has_value(named_text_list values, const char *name)
{
    LIST_EACH (value, values)
        if (text_equal(value->name, name))
            return true;
    return false;
}

/* A field that has a common value is looked for too, so that its column is not passed over in silence. */
static struct column *columns_for(struct arena *arena, const struct label_template *template, named_text_list common)
{
    text_list fields = label_template_fields(arena, template);
    struct column *columns = arena_array(arena, fields.count + 1, sizeof *columns);

    for (size_t i = 0; i < fields.count; i++) {
        bool may_be_absent = label_field_is_optional(template, fields.items[i]) || has_value(common, fields.items[i]);
        columns[i] =
            (struct column){fields.items[i], COLUMN_TEXT, .required = !may_be_absent, .may_be_empty = may_be_absent};
    }
    return columns;
}

static bool take_headings(struct arena *arena, const struct table *table, const struct column *columns,
                          struct label_rows *rows, struct problem *problem)
{
    for (const struct column *column = columns; column->name; column++) {
        if (column->matched_name && has_value(rows->common, column->name))
            return problem_set(problem, PROBLEM_INVALID, "%s is both a column and given by --set; expected one of them",
                               column->name);
        if (column->matched_name)
            *LIST_ADD(arena, rows->fields) = arena_text(arena, column->name);
    }
    LIST_EACH (heading, table->ignored_headings)
        *LIST_ADD(arena, rows->notes) = arena_format(arena, "the column %s is not used", text_quote(*heading).text);
    LIST_EACH (note, table->notes)
        *LIST_ADD(arena, rows->notes) = arena_text(arena, *note);
    return rows->fields.count || problem_set(problem, PROBLEM_INVALID, "no column is named after a field of the label");
}

static void close_spool(void *spool)
{
    fclose(spool);
}

static bool spool(struct arena *arena, const struct table *table, const struct column *columns, struct label_rows *rows,
                  struct problem *problem)
{
    rows->count = table->row_count;
    rows->spool = tmpfile();
    if (!rows->spool)
        return file_problem(problem, "make", "a temporary file");
    arena_adopt(arena, rows->spool, close_spool);
    for (size_t row = 0; row < table->row_count; row++) {
        fwrite(&table->lines[row], sizeof *table->lines, 1, rows->spool);
        for (const struct column *column = columns; column->name; column++) {
            if (!column->matched_name)
                continue;
            const char *text = column->texts[row] ? column->texts[row] : "";
            fwrite(text, 1, strlen(text) + 1, rows->spool);
        }
    }
    return (!ferror(rows->spool) && fseek(rows->spool, 0, SEEK_SET) == 0) ||
           file_problem(problem, "write", "a temporary file");
}

bool label_rows_read(struct arena *arena, const char *path, struct table_options options,
                     const struct label_template *template, named_text_list common, struct label_rows *rows,
                     struct problem *problem)
{
    struct arena *scratch = arena_new();
    struct column *columns = columns_for(scratch, template, common);
    struct buffer content = {.arena = scratch};
    struct table table;

    *rows = (struct label_rows){.common = common};
    bool done = file_read(path, TABLE_MAX_BYTES, &content, problem) &&
                table_read(scratch, &(struct table_request){{content.bytes, content.size}, options, .columns = columns},
                           &table, problem) &&
                take_headings(arena, &table, columns, rows, problem) && spool(arena, &table, columns, rows, problem);
    arena_free(scratch);
    return done;
}

bool label_rows_next(struct arena *arena, const struct label_rows *rows, named_text_list *values, uint32_t *line,
                     struct problem *problem)
{
    bool is_read = fread(line, sizeof *line, 1, rows->spool) == 1;
    size_t capacity = 0;
    char *text = NULL;

    *values = (named_text_list){0};
    LIST_EACH (value, rows->common)
        *LIST_ADD(arena, *values) = *value;
    LIST_EACH (field, rows->fields) {
        is_read = is_read && getdelim(&text, &capacity, '\0', rows->spool) > 0;
        if (is_read)
            *LIST_ADD(arena, *values) = (struct named_text){*field, arena_text(arena, text)};
    }
    free(text);
    return is_read || file_problem(problem, "read", "a temporary file");
}

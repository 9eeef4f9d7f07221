#include "common/table_reading.h"

void reading_blame_cell(struct reading *reading, uint32_t line, const struct source *source, struct cell cell,
                        const char *complaint)
{
    bool may_be_misread = reading->is_encoding_doubtful && source->column->type != COLUMN_TEXT && !cell_is_ascii(cell);

    problem_record(reading->problem, PROBLEM_INVALID, NULL, "line %u: %s is %s%s%s%s", (unsigned)line,
                   source->column->matched_name, cell.size ? cell_quote(cell).text : "empty", complaint,
                   may_be_misread ? "; " : "", may_be_misread ? reading_encoding_advice(reading) : "");
}

void reading_note(struct reading *reading, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    *LIST_ADD(reading->arena, reading->table->notes) = arena_vformat(reading->arena, format, arguments);
    va_end(arguments);
}

const char *reading_hint(const struct reading *reading, const char *option, const char *value)
{
    return table_option_hint(reading->scratch, reading->request, option, value);
}

const char *reading_encoding_advice(const struct reading *reading)
{
    return arena_format(reading->scratch,
                        "the file is not UTF-8 and its encoding cannot be told: give %s, such as windows-1252, big5, "
                        "gbk or shift-jis",
                        reading_hint(reading, "encoding", "NAME"));
}

const struct source *layout_source_at(const struct layout *layout, size_t index)
{
    LIST_EACH (source, layout->sources)
        if (source->index == index || source->date_index == index)
            return source;
    return NULL;
}

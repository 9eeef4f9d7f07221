#include "reliability/analyses.h"

static const struct field life_request_fields[] = {
    {AS_FLATTENED(struct life_request, options, life_options)},
    {AS_FLATTENED(struct life_request, table, life_table_options)},
    {0},
};
const struct shape life_request_shape = {SHAPE_OF(life_request)};

static const struct field lamp_request_fields[] = {
    {AS_FLATTENED(struct lamp_request, options, lamp_options)},
    {AS_FLATTENED(struct lamp_request, table, table_options)},
    {0},
};
const struct shape lamp_request_shape = {SHAPE_OF(lamp_request)};

static void add_notes(struct arena *arena, text_list *notes, text_list more)
{
    LIST_EACH (note, more)
        *LIST_ADD(arena, *notes) = *note;
}

bool analyse_life_table(struct arena *arena, struct bytes content, const struct life_request *request, bool is_for_api,
                        struct life_report *report, struct problem *problem)
{
    const struct table_request source = {content, request->table.table, .is_for_api = is_for_api};
    text_list notes = {0};
    struct life_data data;

    if (!life_table_read(arena, source, request->table.failed_value, &data, &notes, problem) ||
        !life_analyse(arena, &data, &request->options, report, problem))
        return false;
    add_notes(arena, &report->notes, notes);
    return true;
}

bool analyse_lamp_table(struct arena *arena, struct bytes content, const struct lamp_request *request, bool is_for_api,
                        struct lamp_report *report, struct problem *problem)
{
    const struct table_request source = {content, request->table, .is_for_api = is_for_api};
    text_list notes = {0};
    lamp_list lamps = {0};

    if (!lamp_table_read(arena, source, &lamps, &notes, problem))
        return false;
    *report = lamp_life_analyse(arena, lamps, &request->options);
    add_notes(arena, &report->notes, notes);
    return true;
}

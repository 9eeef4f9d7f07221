#include "reliability/life_data_store.h"

#include "common/shape_write.h"

#include <inttypes.h>

#define SET_COLUMNS " id, model, name, units, failures," AUTHORSHIP_COLUMNS("life_data_set")

static const struct field life_data_set_fields[] = {
    {AS_INTEGER(struct life_data_set, id)},
    {AS_TEXT(struct life_data_set, model)},
    {AS_TEXT(struct life_data_set, name)},
    {AS_NUMBER(struct life_data_set, units)},
    {AS_NUMBER(struct life_data_set, failures)},
    {AS_FLATTENED(struct life_data_set, authorship, authorship)},
    {AS_LIST(struct life_data_set, content, life_row), .hidden = true},
    {0},
};
const struct shape life_data_set_shape = {SHAPE_OF(life_data_set)};

bool life_data_store(struct transaction *tx, const char *model, const char *name, const struct life_data *data,
                     int64_t *id)
{
    static const struct statement insert = {
        .name = "life_data_insert",
        .sql = "INSERT INTO life_data_set (model, name, units, failures, content, actor_id)"
               " VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING RETURNING id",
    };
    struct life_totals totals = life_totals_of(data);
    struct buffer rows = {.arena = tx->arena};

    if (data->row_count > LIFE_DATA_MAX_ROWS)
        return problem_set(tx->problem, PROBLEM_TOO_LARGE,
                           "the table has %zu rows; expected at most %d, so group like units by count", data->row_count,
                           LIFE_DATA_MAX_ROWS);
    for (size_t i = 0; i < data->row_count; i++) {
        struct life_row row = life_data_row(data, i);
        buffer_text(&rows, i ? "," : "[");
        shape_write(&rows, &life_row_shape, &row);
    }
    buffer_text(&rows, "]");
    return db_integer(tx, &insert,
                      PARAMS(param_text(model), param_text(name), param_number(totals.units),
                             param_number(totals.failures), param_text(rows.bytes), param_integer(tx->actor_id)),
                      id) &&
           (*id != NO_INTEGER ||
            problem_set(tx->problem, PROBLEM_DUPLICATE, "name is %s, which %s has already; expected a new one",
                        text_quote(name).text, model));
}

bool life_data_load(struct transaction *tx, int64_t id, struct life_data_set *set)
{
    static const struct statement select = {.name = "life_data_load",
                                            .sql = "SELECT" SET_COLUMNS ", content FROM life_data_set WHERE id = $1"};
    bool found;

    return db_row(tx, &select, PARAMS(param_integer(id)), &life_data_set_shape, set, &found) &&
           (found || problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no life data set %" PRId64, id));
}

bool life_data_list_page(struct transaction *tx, const char *model, struct page page, life_data_set_list *sets)
{
    static const struct statement select = {
        .name = "life_data_list",
        .sql = "SELECT" SET_COLUMNS
               "FROM life_data_set WHERE ($1::text IS NULL OR model = $1) AND" PAGE_SQL("id", "$2", "$3"),
    };

    return db_rows(tx, &select, PARAMS(param_text(model), PAGE_PARAMS(page)), &life_data_set_shape, sets);
}

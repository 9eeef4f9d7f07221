#include "access/installation.h"

static bool ask(struct transaction *tx, const struct statement *question, bool *answer)
{
    const char *text;

    if (!db_text(tx, question, NO_PARAMS, &text))
        return false;
    *answer = text_equal(text, "t");
    return true;
}

bool installation_is_demo(struct transaction *tx, bool *is_demo)
{
    static const struct statement select = {.name = "is_demo", .sql = "SELECT is_demo FROM installation"};

    return ask(tx, &select, is_demo);
}

bool installation_is_new(struct transaction *tx, bool *is_new)
{
    static const struct statement select = {.name = "is_new", .sql = "SELECT NOT EXISTS (SELECT FROM token)"};

    return ask(tx, &select, is_new);
}

bool installation_mark_demo(struct transaction *tx)
{
    static const struct statement update = {.name = "mark_demo", .sql = "UPDATE installation SET is_demo = true"};
    bool is_demo, is_new;

    if (!installation_is_demo(tx, &is_demo) || !installation_is_new(tx, &is_new))
        return false;
    if (!is_demo && !is_new)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "this database is in real use; --demo needs a new one");
    return db_execute(tx, &update, NO_PARAMS);
}

bool installation_id(struct transaction *tx, const char **id)
{
    static const struct statement select = {"installation_id", "SELECT id FROM installation"};

    return db_text(tx, &select, NO_PARAMS, id);
}

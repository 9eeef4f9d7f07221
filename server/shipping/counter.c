#include "shipping/counter.h"

bool counter_next(struct transaction *tx, const char *name, int64_t first, int64_t *number)
{
    static const struct statement upsert = {"counter_next",
                                            "INSERT INTO counter VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET last "
                                            "= greatest(counter.last + 1, $2) RETURNING last"};

    return db_integer(tx, &upsert, PARAMS(param_text(name), param_integer(first)), number);
}

void counter_advance(struct transaction *tx, const char *name, int64_t last)
{
    static const struct statement update = {"counter_advance", "UPDATE counter SET last = $2 WHERE name = $1"};

    db_defer(tx, &update, PARAMS(param_text(name), param_integer(last)));
}

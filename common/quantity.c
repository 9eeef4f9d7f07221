#include "common/quantity.h"

#include "common/list.h"
#include "common/table_cell.h"

#include <string.h>

static const char *const units[] = {
    " v vdc vrms volt volts ",
    " mv mvpp mvp_p ",
    " a amp amps ",
    " ma marms ",
    " ua µa μa ",
    " w watt watts ",
    " mw ",
    " s sec seconds ",
    " ms msec ",
    " us µs μs ",
    " ns ",
    " minutes min mins minute ",
    " hz ",
    " khz ",
    " mhz ",
    " mm ",
    " cm ",
    " g ",
    " kg ",
    " kgf_cm kgf·cm kgfcm ",
    " n_m nm ",
    " pct percent ",
    " deg degree degrees ",
    " cd_m2 cd_m_2 nit nits ",
    " lux lx ",
};

/* Of the longest ending that is a unit; NULL if none is. */
static const char *spellings_in(const char *name, size_t *stem_length)
{
    for (const char *gap = strchr(name, '_'); gap; gap = strchr(gap + 1, '_')) {
        for (size_t i = 0; i < COUNT_OF(units); i++) {
            *stem_length = (size_t)(gap - name);
            if (word_is_among(gap + 1, units[i]))
                return units[i];
        }
    }
    *stem_length = strlen(name);
    return NULL;
}

size_t quantity_stem_length(const char *name)
{
    size_t length;

    spellings_in(name, &length);
    return length;
}

bool quantity_is_in(const char *name, const char *unit)
{
    const char *spellings = spellings_in(name, &(size_t){0});

    return !spellings || word_is_among(unit, spellings);
}

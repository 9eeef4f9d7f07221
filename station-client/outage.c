#include "station/outage.h"

timestamp outage_follow(struct outage *outage, const struct sample *sample, int64_t fault_after_polls)
{
    timestamp began = NO_TIME;

    for (size_t i = 0; i < COUNT_OF(outage->sensors); i++) {
        struct silence *silence = &outage->sensors[i];
        if (!(sample->misses & 1U << i))
            *silence = (struct silence){0};
        else if (silence->polls++ == 0)
            silence->since = sample->reading.at;
        if (silence->polls == fault_after_polls)
            began = silence->since;
    }
    return began;
}

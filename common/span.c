#include "common/span.h"

#include <stdlib.h>

static const struct field span_fields[] = {{AS_TIME(struct span, from)}, {AS_TIME(struct span, until)}, {0}};
const struct shape span_shape = {SHAPE_OF(span)};

struct span span_of(timestamp from, timestamp until)
{
    return (struct span){from, until == NO_TIME ? FOREVER : until};
}

void spans_append(struct arena *arena, span_list *set, struct span span)
{
    struct span *last = set->count ? &set->items[set->count - 1] : NULL;

    if (span.until <= span.from)
        return;
    if (last && span.from <= last->until)
        last->until = timestamp_later(last->until, span.until);
    else
        *LIST_ADD(arena, *set) = span;
}

static int compare_starts(const void *a, const void *b)
{
    return COMPARE(((const struct span *)a)->from, ((const struct span *)b)->from);
}

span_list spans_union(struct arena *arena, span_list a, span_list b)
{
    span_list all = {0};
    span_list set = {0};

    LIST_EACH (span, a)
        *LIST_ADD(arena, all) = *span;
    LIST_EACH (span, b)
        *LIST_ADD(arena, all) = *span;
    LIST_SORT(all, compare_starts);
    LIST_EACH (span, all)
        spans_append(arena, &set, *span);
    return set;
}

span_list spans_merge(struct arena *arena, span_list spans)
{
    return spans_union(arena, spans, (span_list){0});
}

span_list spans_intersect(struct arena *arena, span_list a, span_list b)
{
    span_list set = {0};

    for (size_t i = 0, j = 0; i < a.count && j < b.count;) {
        spans_append(arena, &set,
                     (struct span){timestamp_later(a.items[i].from, b.items[j].from),
                                   timestamp_earlier(a.items[i].until, b.items[j].until)});
        if (a.items[i].until < b.items[j].until)
            i++;
        else
            j++;
    }
    return set;
}

span_list spans_subtract(struct arena *arena, span_list set, span_list taken)
{
    span_list rest = {0};
    timestamp from = NO_TIME;

    LIST_EACH (span, taken) {
        spans_append(arena, &rest, (struct span){from, span->from});
        from = span->until;
    }
    spans_append(arena, &rest, (struct span){from, FOREVER});
    return spans_intersect(arena, set, rest);
}

span_list spans_clip(struct arena *arena, span_list set, struct span limits)
{
    return spans_intersect(arena, set, (span_list){&limits, 1});
}

static int compare_moment(const void *moment, const void *item)
{
    const struct span *span = item;

    return (*(const timestamp *)moment >= span->until) - (*(const timestamp *)moment < span->from);
}

const struct span *spans_find(span_list set, timestamp moment)
{
    return set.count ? bsearch(&moment, set.items, set.count, sizeof *set.items, compare_moment) : NULL;
}

double spans_hours(span_list set, timestamp until)
{
    int64_t microseconds = 0;

    LIST_EACH (span, set) {
        if (span->from >= until)
            break;
        microseconds += timestamp_earlier(span->until, until) - span->from;
    }
    return timestamp_hours_between(0, microseconds);
}

timestamp spans_moment_after(span_list set, double hours)
{
    int64_t left = timestamp_add_hours(0, hours);

    LIST_EACH (span, set) {
        if (left <= span->until - span->from)
            return span->from + left;
        left -= span->until - span->from;
    }
    return NO_TIME;
}

const char *spans_text(struct arena *arena, span_list set)
{
    struct buffer text = {.arena = arena};

    LIST_EACH (span, set)
        buffer_format(&text, "%s[%s,%s)", text.size ? "," : "",
                      span->from == NO_TIME ? "" : timestamp_text(span->from).text,
                      span->until == FOREVER ? "" : timestamp_text(span->until).text);
    return arena_format(arena, "{%s}", buffer_string(&text));
}

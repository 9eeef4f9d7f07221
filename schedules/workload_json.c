/* The shapes settle names and types; workload_check has the ranges, for this reader and the server alike. */
#include "schedules/workload_json.h"

#include "common/shape_read.h"
#include "schedules/names.h"

#include <math.h>
#include <string.h>

struct placement_text {
    const char *machine;
    int64_t start;
};

struct machine_text {
    const char *id, *initial_family, *windows, *setup_time;
    int64_t capacity;
    bool shared;
};

struct job_text {
    const char *id, *family, *after;
    int64_t size, release, due, min_duration, max_duration, priority, gap;
    text_list machines;
    bool attended;
    struct placement_text running, pin, announced;
};

struct workload_text {
    const char *name, *setup_time, *setup_cost, *staffed;
    int64_t horizon;
    struct weights weights;
    text_list families;
    LIST_OF(struct machine_text) machines;
    LIST_OF(struct job_text) jobs;
};

static const struct field weights_fields[] = {
    {AS_INTEGER(struct weights, run_time), .fallback = "0"},  {AS_INTEGER(struct weights, setup_cost), .fallback = "0"},
    {AS_INTEGER(struct weights, late_job), .fallback = "0"},  {AS_INTEGER(struct weights, late_time), .fallback = "0"},
    {AS_INTEGER(struct weights, moved_job), .fallback = "0"}, {AS_INTEGER(struct weights, moved_time), .fallback = "0"},
    {AS_INTEGER(struct weights, wait_time), .fallback = "0"}, {0},
};
static const struct shape weights_shape = {SHAPE_OF(weights)};

static const struct field placement_text_fields[] = {
    {AS_TEXT(struct placement_text, machine), .optional = true},
    {AS_INTEGER(struct placement_text, start), .optional = true},
    {0},
};
static const struct shape placement_text_shape = {SHAPE_OF(placement_text)};

static const struct field machine_text_fields[] = {
    {AS_TEXT(struct machine_text, id)},
    {AS_INTEGER(struct machine_text, capacity)},
    {AS_TEXT(struct machine_text, initial_family)},
    {AS_JSON(struct machine_text, windows)},
    {AS_JSON(struct machine_text, setup_time), .optional = true},
    {AS_BOOLEAN(struct machine_text, shared), .optional = true},
    {0},
};
static const struct shape machine_text_shape = {SHAPE_OF(machine_text)};

static const struct field job_text_fields[] = {
    {AS_TEXT(struct job_text, id)},
    {AS_TEXT(struct job_text, family)},
    {AS_INTEGER(struct job_text, size), .fallback = "1"},
    {AS_INTEGER(struct job_text, release), .fallback = "0"},
    {AS_INTEGER(struct job_text, due), .optional = true},
    {AS_INTEGER(struct job_text, min_duration)},
    {AS_INTEGER(struct job_text, max_duration), .optional = true},
    {AS_TEXTS(struct job_text, machines), .max_items = WORKLOAD_MAX_MACHINES},
    {AS_INTEGER(struct job_text, priority), .fallback = "1"},
    {AS_BOOLEAN(struct job_text, attended), .optional = true},
    {AS_TEXT(struct job_text, after), .optional = true},
    {AS_INTEGER(struct job_text, gap), .fallback = "0"},
    {AS_STRUCT(struct job_text, running, placement_text), .optional = true},
    {AS_STRUCT(struct job_text, pin, placement_text), .optional = true},
    {AS_STRUCT(struct job_text, announced, placement_text), .optional = true},
    {0},
};
static const struct shape job_text_shape = {SHAPE_OF(job_text)};

static const struct field workload_text_fields[] = {
    {AS_TEXT(struct workload_text, name), .optional = true},
    {AS_INTEGER(struct workload_text, horizon), .optional = true},
    {AS_STRUCT(struct workload_text, weights, weights)},
    {AS_TEXTS(struct workload_text, families), .max_items = WORKLOAD_MAX_FAMILIES},
    {AS_JSON(struct workload_text, setup_time), .optional = true},
    {AS_JSON(struct workload_text, setup_cost), .optional = true},
    {AS_JSON(struct workload_text, staffed), .optional = true},
    {AS_LIST(struct workload_text, machines, machine_text), .max_items = WORKLOAD_MAX_MACHINES},
    {AS_LIST(struct workload_text, jobs, job_text), .max_items = WORKLOAD_MAX_JOBS},
    {0},
};
static const struct shape workload_text_shape = {SHAPE_OF(workload_text)};

typedef LIST_OF(int64_t) number_list;

struct reader {
    struct arena *arena;
    struct names families, machines, jobs;
    struct problem *problem;
};

static bool read_row(const struct reader *reader, const cJSON *row, size_t width, number_list *numbers)
{
    const cJSON *cell;
    size_t column = 0;

    if (!cJSON_IsArray(row) || (size_t)cJSON_GetArraySize(row) != width)
        return problem_field(reader->problem, "", "is %s; expected a list of %zu numbers",
                             text_quote(json_print(reader->arena, row)).text, width);
    cJSON_ArrayForEach (cell, row) {
        double number = cJSON_GetNumberValue(cell);
        if (!(fabs(number) <= (double)WORKLOAD_MAX_NUMBER) || number != floor(number)) {
            problem_field(reader->problem, "", "is %s; expected a whole number of at most 12 digits",
                          json_print(reader->arena, cell));
            problem_within_item(reader->problem, column);
            return false;
        }
        *LIST_ADD(reader->arena, *numbers) = (int64_t)number;
        column++;
    }
    return true;
}

/* A list of lists of `width` whole numbers, which a shape cannot declare. */
static bool read_rows(const struct reader *reader, const char *field, const char *text, size_t width,
                      number_list *numbers)
{
    const cJSON *rows = json_parse(reader->arena, text, strlen(text), reader->problem), *row;
    size_t index = 0;

    if (!cJSON_IsArray(rows))
        return problem_field(reader->problem, field, "is %s; expected a list of lists", text_quote(text).text);
    cJSON_ArrayForEach (row, rows) {
        if (!read_row(reader, row, width, numbers))
            return problem_within_list(reader->problem, field, index);
        index++;
    }
    return true;
}

static bool read_matrix(const struct reader *reader, const char *field, const char *text, const int64_t **matrix)
{
    size_t families = reader->families.entries.count;
    number_list numbers = {0};

    if (!text || !families)
        return true;
    if (!read_rows(reader, field, text, families, &numbers))
        return false;
    *matrix = numbers.items;
    return numbers.count == families * families ||
           problem_field(reader->problem, field, "has %zu rows; expected %zu, one for each family",
                         numbers.count / families, families);
}

static bool read_periods(const struct reader *reader, const char *field, const char *text, period_list *periods)
{
    number_list numbers = {0};

    if (text && !read_rows(reader, field, text, 2, &numbers))
        return false;
    for (size_t i = 0; i + 1 < numbers.count; i += 2)
        *LIST_ADD(reader->arena, *periods) = (struct period){numbers.items[i], numbers.items[i + 1]};
    return true;
}

static bool read_machine(const struct reader *reader, const struct machine_text *text, struct machine *machine)
{
    *machine = (struct machine){.id = text->id, .capacity = text->capacity, .shared = text->shared};
    return names_find(&reader->families, "initial_family", text->initial_family, &machine->initial_family,
                      reader->problem) &&
           read_periods(reader, "windows", text->windows, &machine->windows) &&
           read_matrix(reader, "setup_time", text->setup_time, &machine->setup_time);
}

static bool read_placement(const struct reader *reader, const char *field, struct placement_text text,
                           struct placement *placement)
{
    placement->start = text.start;
    if (names_find(&reader->machines, "machine", text.machine, &placement->machine, reader->problem))
        return true;
    problem_within(reader->problem, field);
    return false;
}

static bool read_job(const struct reader *reader, const struct job_text *text, struct job *job)
{
    *job = (struct job){.id = text->id,
                        .size = text->size,
                        .release = text->release,
                        .min_duration = text->min_duration,
                        .due = text->due,
                        .max_duration = text->max_duration,
                        .priority = text->priority,
                        .attended = text->attended,
                        .gap = text->gap};
    return names_find(&reader->families, "family", text->family, &job->family, reader->problem) &&
           names_find_all(reader->arena, &reader->machines, "machines", text->machines, &job->machines,
                          reader->problem) &&
           names_find(&reader->jobs, "after", text->after, &job->after, reader->problem) &&
           read_placement(reader, "running", text->running, &job->running) &&
           read_placement(reader, "pin", text->pin, &job->pin) &&
           read_placement(reader, "announced", text->announced, &job->announced);
}

static bool read_names(struct reader *reader, const struct workload_text *text)
{
    LIST_EACH (family, text->families)
        names_add(reader->arena, &reader->families, *family);
    LIST_EACH (machine, text->machines)
        names_add(reader->arena, &reader->machines, machine->id);
    LIST_EACH (job, text->jobs)
        names_add(reader->arena, &reader->jobs, job->id);
    return names_sort(&reader->families, reader->problem) && names_sort(&reader->machines, reader->problem) &&
           names_sort(&reader->jobs, reader->problem);
}

bool workload_parse(struct arena *arena, const char *bytes, size_t size, struct workload *workload,
                    struct problem *problem)
{
    struct reader reader = {arena, {"families"}, {"machines"}, {"jobs"}, problem};
    struct workload_text text;

    if (!shape_parse(arena, &workload_text_shape, bytes, size, &text, problem) || !read_names(&reader, &text))
        return false;
    *workload = (struct workload){.weights = text.weights, .families = text.families, .has_shifts = text.staffed};
    if (!read_matrix(&reader, "setup_time", text.setup_time, &workload->setup_time) ||
        !read_matrix(&reader, "setup_cost", text.setup_cost, &workload->setup_cost) ||
        !read_periods(&reader, "staffed", text.staffed, &workload->staffed))
        return false;
    for (size_t i = 0; i < text.machines.count; i++)
        if (!read_machine(&reader, &text.machines.items[i], LIST_ADD(arena, workload->machines)))
            return problem_within_list(problem, "machines", i);
    for (size_t i = 0; i < text.jobs.count; i++)
        if (!read_job(&reader, &text.jobs.items[i], LIST_ADD(arena, workload->jobs)))
            return problem_within_list(problem, "jobs", i);
    return workload_check(arena, workload, problem);
}

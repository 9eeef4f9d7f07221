#include "shipping/printer.h"

#include "access/audit.h"
#include "http/page.h"
#include "label/label.h"
#include "line/station.h"
#include "shipping/routes.h"

#include <inttypes.h>
#include <strings.h>

#define COUNT_JOBS(state) " (SELECT count(*) FROM print_job WHERE printer = p.id AND state = '" state "') AS " state
#define SELECT_PRINTERS                                                                                                \
    "SELECT id, name, must_cancel, dpi, host, port, station, has_no_status, patience_seconds, retired, obstacle, "     \
    "checked_at," COUNT_JOBS("queued") "," COUNT_JOBS("unknown") " FROM printer p "

static const struct field printer_fields[] = {
    {AS_TEXT(struct printer, id), .max = 40,
     .alphabet = &(const struct alphabet){CAPITALS SMALL_LETTERS DIGITS "-_", "letters, digits, - and _"}},
    {AS_TEXT(struct printer, name), .optional = true},
    {AS_INTEGER(struct printer, dpi), .doc = "203, 300 or 600."},
    {AS_TEXT(struct printer, host), .optional = true,
     .alphabet =
         &(const struct alphabet){CAPITALS SMALL_LETTERS DIGITS "-.:", "characters of a host's name or address"},
     .doc = "Of a network printer."},
    {AS_INTEGER(struct printer, port), .fallback = "9100", .min = 1, .max = 65535},
    {AS_TEXT(struct printer, station), .optional = true, .doc = "Or the station that has it as a device file."},
    {AS_BOOLEAN(struct printer, has_no_status), .optional = true,
     .doc = "It never answers, so only a scan confirms a label."},
    {AS_NUMBER(struct printer, patience_seconds), .fallback = "10", .min = 0.5, .max = 60,
     .doc = "For an answer, and for a label to come out."},
    {AS_BOOLEAN(struct printer, retired), .optional = true},
    {AS_TEXT(struct printer, obstacle), .optional = true, .read_only = true,
     .doc = "Why it could not print when it was last asked."},
    {AS_BOOLEAN(struct printer, must_cancel), .read_only = true, .doc = "It may still hold a label that was given up."},
    {AS_TIME(struct printer, checked_at), .optional = true, .read_only = true},
    {AS_INTEGER(struct printer, queued), .read_only = true},
    {AS_INTEGER(struct printer, unknown), .read_only = true, .doc = "Jobs that wait for a person's word."},
    {0},
};

static bool check_printer(const void *value, struct problem *problem)
{
    const struct printer *printer = value;

    if (!label_check_dpi(printer->dpi, problem))
        return false;
    return !printer->host != !printer->station ||
           problem_field(problem, "host", "is %s; expected either it or a station",
                         printer->host ? "given" : "missing");
}

const struct shape printer_shape = {SHAPE_OF(printer), .check = check_printer};

bool printer_find(struct transaction *tx, const char *id, struct printer *printer)
{
    static const struct statement select = {"printer_find",
                                            SELECT_PRINTERS "WHERE upper(id) = upper($1 COLLATE \"C\")"};
    bool found;

    return db_row(tx, &select, PARAMS(param_text(id)), &printer_shape, printer, &found) &&
           (found || problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no printer %s", text_quote(id).text));
}

void printer_note_obstacle(struct transaction *tx, const char *id, const char *obstacle)
{
    static const struct statement update = {"printer_obstacle",
                                            "UPDATE printer SET obstacle = $2, checked_at = now(),"
                                            " must_cancel = must_cancel AND $2::text IS NOT NULL WHERE id = $1"};

    db_defer(tx, &update, PARAMS(param_text(id), param_text(obstacle)));
}

void printer_order_cancelling(struct transaction *tx, const char *id)
{
    static const struct statement update = {"printer_cancel",
                                            "UPDATE printer SET must_cancel = NOT has_no_status WHERE id = $1"};

    db_defer(tx, &update, PARAMS(param_text(id)));
}

static bool list_printers(struct request *request)
{
    static const struct statement select = {"printer_list",
                                            SELECT_PRINTERS "WHERE id > coalesce($1, '') ORDER BY id LIMIT $2"};
    const struct name_page *page = request->query;
    printer_list printers = {0};

    return db_rows(request->tx, &select, PARAMS(param_text(page->after), param_integer(page->limit + 1)),
                   &printer_shape, &printers) &&
           reply_page(request, &printers, page->limit);
}

static bool show_printer(struct request *request)
{
    struct printer printer;

    return printer_find(request->tx, request_path(request, "id"), &printer) && reply_with(request, &printer);
}

static bool store(struct request *request, struct printer printer, const char *action)
{
    static const struct statement upsert = {
        .name = "printer_upsert",
        .sql = "INSERT INTO printer (id, name, dpi, host, port, station, has_no_status, patience_seconds, retired)"
               " VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)"
               " ON CONFLICT (id) DO UPDATE SET name = $2, dpi = $3, host = $4,"
               " port = $5, station = $6, has_no_status = $7, patience_seconds = $8, retired = $9",
    };
    struct transaction *tx = request->tx;
    struct line_station station = {0};

    if (printer.station &&
        !document_read(tx, &station_kind, printer.station, NO_INTEGER, &station, &(struct revision){0}))
        return tx->problem->kind == PROBLEM_NOT_FOUND &&
               problem_field(tx->problem, "station", "is %s; expected one of /v1/stations",
                             text_quote(printer.station).text);
    db_defer(tx, &upsert,
             PARAMS(param_text(printer.id), param_text(printer.name), param_integer(printer.dpi),
                    param_text(printer.host), param_integer(printer.port), param_text(station.id),
                    param_boolean(printer.has_no_status), param_number(printer.patience_seconds),
                    param_boolean(printer.retired)));
    audit_record(tx, action, printer.id,
                 arena_format(tx->arena, "The printer %s is %s, with %" PRId64 " dpi%s", printer.id,
                              printer.host ? arena_format(tx->arena, "at %s, port %" PRId64, printer.host, printer.port)
                                           : arena_format(tx->arena, "at the station %s", station.id),
                              printer.dpi, printer.retired ? ", and retired" : ""));
    return printer_find(tx, printer.id, &printer) && reply_with(request, &printer);
}

static bool add_printer(struct request *request)
{
    const struct printer *given = request->body;
    struct printer known;

    db_lock(request->tx, "printers");
    if (printer_find(request->tx, given->id, &known))
        return problem_set(request->problem, PROBLEM_DUPLICATE, "the printer %s exists; revise it with PUT", known.id);
    request->location = arena_format(request->arena, "/v1/printers/%s", given->id);
    return request->problem->kind == PROBLEM_NOT_FOUND && store(request, *given, "printer_added");
}

static bool revise_printer(struct request *request)
{
    struct printer given = *(const struct printer *)request->body, known;

    db_lock(request->tx, "printers");
    if (!printer_find(request->tx, request_path(request, "id"), &known))
        return false;
    if (strcasecmp(given.id, known.id) != 0)
        return problem_field(request->problem, "id", "is %s; expected %s, as in the path", given.id, known.id);
    if (known.queued && (given.dpi != known.dpi || given.retired))
        return problem_set(request->problem, PROBLEM_CONFLICT,
                           "%s has %" PRId64 " label%s queued at %" PRId64 " dpi; print or give up each first",
                           known.id, known.queued, text_plural(known.queued), known.dpi);
    given.id = known.id;
    return store(request, given, "printer_revised");
}

static const struct route routes[] = {
    {"GET", "/v1/printers", ROLE_VIEWER, list_printers, "listPrinters", "List printers with their queues",
     .query = &name_page_shape, .reply = &printer_shape, .paged_by = "id"},
    {"POST", "/v1/printers", ROLE_ADMIN, add_printer, "addPrinter", "Add a printer", .body = &printer_shape,
     .reply = &printer_shape, .creates = true},
    {"GET", "/v1/printers/{id}", ROLE_VIEWER, show_printer, "showPrinter", "Show one", .reply = &printer_shape},
    {"PUT", "/v1/printers/{id}", ROLE_ADMIN, revise_printer, "revisePrinter", "Revise or retire it",
     .body = &printer_shape, .reply = &printer_shape},
    {0},
};
const struct route_group printer_routes = {"Printing", routes};

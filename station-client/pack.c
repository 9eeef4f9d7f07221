#include "station/commands.h"

#include "station/printing.h"
#include "station/scan_loop.h"

#define CLOSE_SCAN "CLOSE"

static const char *describe(struct arena *arena, const cJSON *package)
{
    return arena_format(arena, "%s %s has %.0f of %.0f, and is %s", json_member_text(package, "kind"),
                        json_member_text(package, "sscc"), cJSON_GetNumberValue(json_member(package, "count")),
                        cJSON_GetNumberValue(json_member(package, "capacity")), json_member_text(package, "state"));
}

struct pack_options {
    struct loop_options loop;
    bool pallets;
    const char *into;
    struct print_options print;
};

static const struct field pack_options_fields[] = {
    {AS_FLATTENED(struct pack_options, loop, loop_options)},
    {AS_BOOLEAN(struct pack_options, pallets), .optional = true, .doc = "Put cartons onto pallets instead."},
    {AS_TEXT(struct pack_options, into), .optional = true,
     .doc = "The SSCC of one that was opened again; by default the one that this station is filling."},
    {AS_FLATTENED(struct pack_options, print, print_options)},
    {0},
};
static const struct shape pack_options_shape = {SHAPE_OF(pack_options)};

static struct receipt pack(struct scan_loop *loop, struct arena *arena, const char *scan)
{
    const struct pack_options *options = loop->invocation->options;
    bool closes = text_equal(scan, CLOSE_SCAN);
    const char *body = json_of_texts(arena, (const char *const[][2]){{"scan", closes ? NULL : scan},
                                                                     {"kind", options->pallets ? "pallet" : "carton"},
                                                                     {"package", options->into},
                                                                     {"operator", scan_loop_operator(loop)},
                                                                     {0}});
    struct receipt receipt =
        station_request(loop->station, arena, scan, closes ? "/v1/package-closures" : "/v1/packings", body);

    if (receipt.status != FATE_OK)
        return receipt;
    receipt.detail = describe(arena, receipt.json);
    if (!text_equal(json_member_text(receipt.json, "state"), "closed"))
        return receipt;
    if (options->print.printer) {
        struct print_request order = {json_member_text(receipt.json, "sscc"),
                                      .reason = options->into ? "Repacked" : NULL};
        receipt = printing_append(arena, receipt, printing_print(loop->station, arena, &options->print, order));
    }
    receipt.status = receipt.status == FATE_OK ? FATE_CLOSED : receipt.status;
    return receipt;
}

static bool pack_scans(const struct invocation *invocation)
{
    const struct pack_options *options = invocation->options;
    struct scan_loop loop = {
        invocation, options->pallets ? "Scan each carton, or " CLOSE_SCAN "." : "Scan each panel, or " CLOSE_SCAN ".",
        pack, .needs_server = true, .print = &options->print};

    return scan_loop_open(&loop, &options->loop) && scan_loop_run(&loop);
}

const struct command pack_command = {
    .name = "pack",
    .summary =
        "Put each scanned panel into this station's carton.\n"
        "It closes, and gets its label, when it is full or " CLOSE_SCAN " is scanned. The next panel opens another.",
    .example = STATION_EXAMPLE "pack --printer ZEBRA-2",
    .options = &pack_options_shape,
    .run = pack_scans,
};

struct unpack_options {
    struct loop_options loop;
    const char *reason;
};

static const struct field unpack_options_fields[] = {
    {AS_FLATTENED(struct unpack_options, loop, loop_options)},
    {AS_TEXT(struct unpack_options, reason), .max = 2000, .doc = "Kept in the history."},
    {0},
};
static const struct shape unpack_options_shape = {SHAPE_OF(unpack_options)};

static struct receipt unpack(struct scan_loop *loop, struct arena *arena, const char *scan)
{
    const struct unpack_options *options = loop->invocation->options;
    struct receipt receipt = station_request(
        loop->station, arena, scan, "/v1/unpackings",
        json_of_texts(arena,
                      (const char *const[][2]){
                          {"scan", scan}, {"reason", options->reason}, {"operator", scan_loop_operator(loop)}, {0}}));

    if (receipt.status == FATE_OK)
        receipt.detail = arena_format(arena, "taken out; %s", describe(arena, receipt.json));
    return receipt;
}

static bool unpack_scans(const struct invocation *invocation)
{
    const struct unpack_options *options = invocation->options;
    struct scan_loop loop = {invocation, "Scan what is taken out, from the outside in.", unpack, .needs_server = true};

    return scan_loop_open(&loop, &options->loop) && scan_loop_run(&loop);
}

const struct command unpack_command = {
    .name = "unpack",
    .summary = "Take each scanned pallet out of its shipment, carton off its pallet, or panel out of its carton.",
    .example = STATION_EXAMPLE "unpack --reason 'Hold 4'",
    .options = &unpack_options_shape,
    .run = unpack_scans,
};

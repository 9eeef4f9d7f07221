/* Any bytes as what a station reads besides scans and measurements: a spooled record, its config file, a register map
 * and a printer's status. */
#include "promise.h"

#include "common/command_config.h"
#include "common/file.h"
#include "printer/status.h"
#include "station/commands.h"
#include "station/register_map.h"
#include "station/station.h"

static char folder[] = "/dev/shm/panelproof-fuzz-XXXXXX"; /* in memory, since the spool flushes each record */
static struct spool *spool;

static void remove_folder(void)
{
    folder_remove(folder);
}

static void open_spool(void)
{
    static struct arena *lasting;

    lasting = arena_new();
    require(mkdtemp(folder) && atexit(remove_folder) == 0, "there is a folder to work in");
    spool = spool_open(lasting, folder, &(struct problem){0});
    require(spool, "a new spool opens");
}

static void try_record(struct arena *arena, const char *name)
{
    struct problem problem = {0};
    struct spool_record record, again;

    if (!taken_or_explained(spool_read(spool, arena, name, &record, &problem), &problem))
        return;
    record.key = "0123456789abcdef"; /* it names the file, and a station makes its own */
    require(spool_add(spool, arena, record, &name, &problem) && spool_read(spool, arena, name, &again, &problem),
            "a record is spooled and read");
    require(text_equal(again.body, record.body) && text_equal(again.path, record.path) &&
                text_equal(again.subject, record.subject),
            "the spool gives back the very same bytes");
    spool_remove(spool, arena, name);
}

static void try_config(struct arena *arena, const char *path)
{
    const struct program program = {
        .shared_options = &station_options_shape,
        .commands = (const struct command *const[]){&register_command, &step_command, &run_event_command,
                                                    &chamber_command, &edid_command, &print_command, NULL},
    };
    struct problem problem = {0};
    config_entry_list entries = {0};

    if (!taken_or_explained(config_read(arena, &program, path, &entries, &problem), &problem))
        return;
    LIST_EACH (entry, entries) {
        require(is_utf8(entry->text) && !strpbrk(entry->text, "\r\n"), "a value is one line of UTF-8");
        require(!entry->field->is_path || *entry->text == '/', "a path starts from the file's folder");
    }
}

static void try_register_map(struct arena *arena, const char *path)
{
    struct problem problem = {0};
    struct register_map map;

    if (!taken_or_explained(register_map_load(arena, path, &map, &problem), &problem))
        return;
    require_round_trip(arena, &register_map_shape, &map);
    require(map.temperature.address >= 0 &&
                map.temperature.address + (map.temperature.type == REGISTER_FLOAT32) <= UINT16_MAX,
            "Modbus has the registers");
}

static void try_printer_status(struct bytes answer)
{
    struct printer_status early, status;

    if (printer_status_parse((struct bytes){answer.start, answer.size / 2}, &early))
        require(printer_status_parse(answer, &status) && text_equal(status.fault, early.fault) &&
                    status.has_work == early.has_work,
                "what follows a whole answer does not change it");
    if (printer_status_parse(answer, &status))
        require(memchr(answer.start, '\x03', answer.size), "only a whole answer is taken");
}

static void try_input(struct arena *arena, struct bytes input)
{
    if (!spool)
        open_spool();
    const char *path = arena_format(arena, "%s/waiting/input.json", folder);
    require(file_write(path, input.start, input.size, 0600, &(struct problem){0}), "the input is written");
    try_record(arena, "input.json");
    try_config(arena, path);
    try_register_map(arena, path);
    try_printer_status(input);
}

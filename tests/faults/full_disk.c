/* The private cluster's disk fills under load, by the model in tests/full-disk/. */
#include "support/load.h"

#include "db/postgres_process.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* The server passes no environment on, so its `postgres` is a script. All lies where PostgreSQL's user may read it. */
static struct server *use_server_with_disk_switch(const char **switch_path)
{
    const char *programs = postgres_find_programs(arena, NULL, &problem), *folder = scratch_folder(arena);
    const char *chosen = getenv("PANELPROOF_POSTGRES_BIN");
    struct server *server = server_new(arena);

    REQUIRE(programs && chmod(folder, 0755) == 0);
    *switch_path = FORMAT("%s/full", folder);
    const char *script =
        FORMAT("#!/bin/sh\nLD_PRELOAD=%s/libfull-disk.so FULL_DISK_SWITCH=%s exec '%s/postgres' \"$@\"\n", folder,
               *switch_path, programs);
    SUCCEEDS(RUN("install", "-m", "755", (BUILD_DIR "/libfull-disk.so"),
                 scratch_file("postgres", script, strlen(script)), folder));
    REQUIRE(symlink(FORMAT("%s/initdb", programs), FORMAT("%s/initdb", folder)) == 0);
    setenv("PANELPROOF_POSTGRES_BIN", folder, 1);
    server_launch(server, NULL);
    if (chosen)
        setenv("PANELPROOF_POSTGRES_BIN", programs, 1);
    else
        unsetenv("PANELPROOF_POSTGRES_BIN");
    server_await(server);
    return use_server(server);
}

static bool has_logged(const struct server *server, const char *part)
{
    return strstr(read_text(FORMAT("%s/postgres.log", server->data)), part) != NULL;
}

TEST(a_full_disk_is_a_503_until_there_is_room_and_loses_nothing)
{
    const char *disk_switch;
    struct server *server = use_server_with_disk_switch(&disk_switch);
    const char *database = server_conninfo(server, "postgres");
    struct load *load = load_start(8, NULL);

    /* Without room for a table, writes fail and reads go on. */
    REQUIRE(symlink("/postgres/base/", disk_switch) == 0);
    load_await_refusals(load);
    CHECK(has_logged(server, "could not extend file"));
    EXPECT(200, GET("/v1/panels"));
    REQUIRE(unlink(disk_switch) == 0);
    load_await_progress(load);

    /* Without room for its log, PostgreSQL ends. Each switch uses up a segment. */
    REQUIRE(symlink("/postgres/pg_wal/", disk_switch) == 0);
    AWAIT((sql(database, "SELECT pg_switch_wal()"), has_logged(server, "PANIC:  could not write to file \"pg_wal/")));

    /* With no room at all, it cannot start again. */
    REQUIRE(unlink(disk_switch) == 0 && symlink("/postgres/", disk_switch) == 0);
    AWAIT((sql(database, "SELECT pg_switch_wal()"), has_logged(server, "could not write lock file")));
    load_await_refusals(load);
    EXPECT(503, GET("/healthz"));
    REQUIRE(unlink(disk_switch) == 0);
    load_await_progress(load);

    CHECK_AUDIT(load, database);
    CHECK_EQUAL(load->unanswered, 0);
    server_stop_and_check(server);
}

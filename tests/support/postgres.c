#include "support/postgres.h"

#include "access/secret.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

void postgres_crash(struct postgres *postgres)
{
    if (postgres->postmaster <= 0)
        return;
    process_signal_family(postgres->postmaster, SIGQUIT);
    process_wait(postgres->postmaster);
    postgres->postmaster = 0;
}

static void dismiss(void *object)
{
    struct postgres *postgres = object;

    postgres_crash(postgres);
    close(postgres->home.folder);
    close(postgres->home.log);
}

static struct postgres *new_home(void)
{
    struct postgres *postgres = arena_alloc(arena, sizeof *postgres);
    struct postgres_home *home = &postgres->home;

    home->folder = open(scratch_folder(arena), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    home->log = open(scratch_file("postgres.log", "", 0), O_WRONLY | O_APPEND | O_CLOEXEC);
    arena_adopt(arena, postgres, dismiss);
    home->path = FORMAT("/proc/self/fd/%d", home->folder);
    home->bin_folder = postgres_find_programs(arena, NULL, &problem);
    REQUIRE(home->bin_folder && postgres_choose_user(home, &problem));
    return postgres;
}

static void run_program(const struct postgres *postgres, const char *const *arguments)
{
    pid_t program = postgres_spawn(&postgres->home, arguments);

    REQUIRE(program > 0);
    if (!CHECK_THAT(process_wait(program) == 0, "%s", read_text(FORMAT("/proc/self/fd/%d", postgres->home.log))))
        test_abandon();
}

static const char *conninfo_of(const struct postgres *postgres, const char *database)
{
    return FORMAT("host=%s port=%d user=admin dbname=%s options=--statement_timeout=60s", postgres->home.path,
                  postgres->port, database);
}

/* The log is written as late as PostgreSQL allows, so that a commit that does not wait for it is lost in a crash. */
static void start(struct postgres *postgres)
{
    const struct postgres_home *home = &postgres->home;

    close(listen_on_loopback(&postgres->port));
    postgres->postmaster = postgres_spawn(
        home, ARGUMENTS("postgres", "-D", home->path, "-k", home->path, "--listen_addresses=127.0.0.1",
                        FORMAT("--port=%d", postgres->port), "--shared_buffers=16MB", "--wal_keep_size=256MB",
                        "--wal_retrieve_retry_interval=50ms", "--wal_writer_delay=10s"));
    postgres->admin = conninfo_of(postgres, "factory");
    AWAIT(text_equal(sql(conninfo_of(postgres, "template1"), "SELECT 1"), "1"));
}

struct postgres *postgres_new_primary(void)
{
    struct postgres *primary = new_home();

    run_program(primary, ARGUMENTS("initdb", "--pgdata", primary->home.path, "--username=admin", "--auth-local=trust",
                                   "--auth-host=scram-sha-256", "--encoding=UTF8", "--locale=C", "--wal-segsize=2",
                                   "--no-sync"));
    start(primary);
    primary->password = secret_new(arena, "");
    primary->replication_conninfo =
        FORMAT("host=127.0.0.1 port=%d user=standby password=%s", primary->port, primary->password);
    CHECK_TEXT(sql(conninfo_of(primary, "template1"),
                   FORMAT("CREATE USER factory PASSWORD '%s'; CREATE USER standby REPLICATION PASSWORD '%s';"
                          " ALTER DATABASE postgres RENAME TO factory; ALTER DATABASE factory OWNER TO factory",
                          primary->password, primary->password)),
               "");
    return primary;
}

void postgres_configure(const struct postgres *postgres, const char *name, const char *value)
{
    CHECK_TEXT(sql(postgres->admin, FORMAT("ALTER SYSTEM SET %s = '%s'", name, value)), "");
    CHECK_TEXT(sql(postgres->admin, "SELECT pg_reload_conf()"), "t");
    AWAIT(text_equal(sql(postgres->admin, FORMAT("SHOW %s", name)), value));
}

static void await_replication(const struct postgres *primary, const char *sync_state)
{
    AWAIT(text_equal(sql(primary->admin, "SELECT sync_state FROM pg_stat_replication"), sync_state));
}

struct postgres *postgres_new_standby(const struct postgres *primary)
{
    struct postgres *standby = new_home();

    run_program(standby,
                ARGUMENTS("pg_basebackup", "--pgdata", standby->home.path, "--dbname", primary->replication_conninfo,
                          "--write-recovery-conf", "--checkpoint=fast", "--no-sync", "--no-manifest"));
    standby->password = primary->password;
    start(standby);
    postgres_configure(primary, "synchronous_standby_names", "*");
    await_replication(primary, "sync");
    return standby;
}

const char *postgres_url(const struct postgres *first, const struct postgres *second)
{
    return FORMAT("postgresql://factory:%s@127.0.0.1:%d,127.0.0.1:%d/factory", first->password, first->port,
                  second->port);
}

void postgres_detach(const struct postgres *standby, const struct postgres *primary)
{
    postgres_configure(standby, "primary_conninfo", "");
    await_replication(primary, "");
}

void postgres_attach(const struct postgres *standby, const struct postgres *primary)
{
    postgres_configure(standby, "primary_conninfo", primary->replication_conninfo);
    await_replication(primary, "sync");
}

void postgres_promote(const struct postgres *standby)
{
    CHECK_TEXT(sql(standby->admin, "SELECT pg_promote()"), "t");
}

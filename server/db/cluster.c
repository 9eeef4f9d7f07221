#include "db/cluster.h"

#include "common/file.h"
#include "common/log.h"
#include "common/timestamp.h"
#include "db/postgres_process.h"

#include <errno.h>
#include <fcntl.h>
#include <libpq-fe.h>
#include <pwd.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LOCK_WAIT_SECONDS = 3,
    RESPAWN_SECONDS = 5,             /* backends of a killed postmaster block a new one until they notice */
    REST_BETWEEN_STARTS_SECONDS = 1, /* on a full disk each start fails, and lengthens the log */
    LOG_MAX_BYTES = 16 * 1024 * 1024,
};

struct cluster {
    struct arena *arena;
    const char *data_folder;
    const char *conninfo;
    struct postgres_home home;
    int lock;
    pid_t postmaster; /* 0 unless we run it */
    double next_start_seconds;
};

static const char *path_of(const struct cluster *cluster, const char *name)
{
    return arena_format(cluster->arena, "%s/%s", cluster->data_folder, name);
}

static void cluster_close(void *object)
{
    struct cluster *cluster = object;

    if (cluster->postmaster > 0 && kill(cluster->postmaster, SIGINT) == 0)
        TEMP_FAILURE_RETRY(waitpid(cluster->postmaster, NULL, 0));
    const int files[] = {cluster->home.folder, cluster->home.log, cluster->lock};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++)
        if (files[i] >= 0)
            close(files[i]);
}

static bool open_home(struct cluster *cluster, const char *name, struct problem *problem)
{
    cluster->home.folder = open(path_of(cluster, name), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (cluster->home.folder < 0)
        return file_problem(problem, "open", path_of(cluster, name));
    cluster->home.path = arena_format(cluster->arena, "/proc/self/fd/%d", cluster->home.folder);
    cluster->conninfo = arena_format(
        cluster->arena, "host=%s hostaddr='' port=5432 user=panelproof dbname=postgres options=''", cluster->home.path);
    return true;
}

/* What root makes in a service's data folder must stay usable by that service. */
static bool give_to_folder_owner(const struct cluster *cluster, int file, struct problem *problem)
{
    struct stat folder;

    if (geteuid() != 0 || fstat(cluster->lock, &folder) != 0 || folder.st_uid == 0 || !getpwuid(folder.st_uid))
        return true;
    return fchown(file, folder.st_uid, folder.st_gid) == 0 ||
           file_problem(problem, "hand over a file in", cluster->data_folder);
}

static bool open_log(struct cluster *cluster, struct problem *problem)
{
    const char *path = path_of(cluster, "postgres.log");
    struct stat status;

    if (stat(path, &status) == 0 && status.st_size > LOG_MAX_BYTES)
        rename(path, path_of(cluster, "postgres.log.old"));
    /* Only a log made here is handed over: an existing name could be a link to one of root's own files. */
    cluster->home.log = open(path, O_RDWR | O_CREAT | O_EXCL | O_APPEND | O_CLOEXEC, 0600);
    if (cluster->home.log >= 0)
        return give_to_folder_owner(cluster, cluster->home.log, problem);
    if (errno == EEXIST)
        cluster->home.log = open(path, O_RDWR | O_APPEND | O_NOFOLLOW | O_CLOEXEC);
    return cluster->home.log >= 0 || file_problem(problem, "open", path);
}

static bool refuse_with_log(const struct cluster *cluster, const char *what, struct problem *problem)
{
    char tail[320] = "";
    off_t from = lseek(cluster->home.log, 0, SEEK_END) - (off_t)(sizeof tail - 1);
    ssize_t size = pread(cluster->home.log, tail, sizeof tail - 1, from > 0 ? from : 0);

    return problem_set(problem, PROBLEM_INTERNAL, "%s; %.300s ends: %s", what, path_of(cluster, "postgres.log"),
                       size > 0 ? tail : "");
}

/* Under another name until it is whole, so that an interrupted first start leaves nothing that looks like a cluster. */
static bool create(struct cluster *cluster, struct problem *problem)
{
    struct postgres_home *home = &cluster->home;
    const char *draft = path_of(cluster, "postgres.new");
    int status;

    log_line("creating a private PostgreSQL cluster in %s", cluster->data_folder);
    folder_remove(draft);
    home->bin_folder = postgres_find_programs(cluster->arena, NULL, problem);
    if (!home->bin_folder || !folder_make(draft, 0700, problem) || !open_home(cluster, "postgres.new", problem) ||
        !give_to_folder_owner(cluster, home->folder, problem) || !postgres_choose_user(home, problem))
        return false;

    /* Trust is safe: there is no TCP port, and the socket lies in a folder that only its owner may enter. */
    /* Every commit waits while a new log segment is filled with zeros, so they are small. */
    pid_t initdb = postgres_spawn(home, (const char *[]){"initdb", "--wal-segsize=2", "--pgdata", home->path,
                                                         "--username=panelproof", "--auth=trust", "--encoding=UTF8",
                                                         "--locale=C", "--data-checksums", "--no-instructions", NULL});
    if (initdb < 0 || TEMP_FAILURE_RETRY(waitpid(initdb, &status, 0)) < 0 || status != 0)
        return refuse_with_log(cluster, "initdb failed", problem);
    return (rename(draft, path_of(cluster, "postgres")) == 0 && file_flush_parent(draft)) ||
           file_problem(problem, "rename", draft);
}

static bool open_existing(struct cluster *cluster, struct problem *problem)
{
    struct buffer version = {.arena = cluster->arena};

    if (!open_home(cluster, "postgres", problem) || !postgres_choose_user(&cluster->home, problem) ||
        !file_read(path_of(cluster, "postgres/PG_VERSION"), 16, &version, problem))
        return false;
    cluster->home.bin_folder =
        postgres_find_programs(cluster->arena, text_trim(cluster->arena, version.bytes), problem);
    return cluster->home.bin_folder != NULL;
}

static bool spawn_postmaster(struct cluster *cluster, struct problem *problem)
{
    const struct postgres_home *home = &cluster->home;
    struct arena *scratch = arena_new();
    bool cleared = postgres_clear_leftovers(scratch, home, problem);

    arena_free(scratch);
    if (!cleared)
        return false;
    cluster->postmaster = postgres_spawn(home, (const char *[]){"postgres", "-D", home->path, "-k", home->path,
                                                                "--listen_addresses=", "--port=5432", "--fsync=on",
                                                                "--synchronous_commit=on", "--log_checkpoints=off",
                                                                "--cluster_name=panelproof", NULL});
    return cluster->postmaster > 0 || file_problem(problem, "start", "PostgreSQL");
}

static bool postmaster_ended(struct cluster *cluster)
{
    if (cluster->postmaster > 0 && waitpid(cluster->postmaster, NULL, WNOHANG) == 0)
        return false;
    cluster->postmaster = 0;
    return true;
}

static bool stop_was_asked(void)
{
    sigset_t pending;

    return sigpending(&pending) == 0 && (sigismember(&pending, SIGTERM) || sigismember(&pending, SIGINT));
}

/* No deadline while the postmaster lives: recovery after a crash takes as long as it takes. */
static bool start(struct cluster *cluster, struct problem *problem)
{
    double respawn_until = monotonic_seconds() + RESPAWN_SECONDS;

    if (!spawn_postmaster(cluster, problem))
        return false;
    while (PQping(cluster->conninfo) != PQPING_OK || postmaster_ended(cluster)) {
        if (stop_was_asked())
            return problem_set(problem, PROBLEM_UNAVAILABLE, "stopped while PostgreSQL was starting");
        if (postmaster_ended(cluster)) {
            if (monotonic_seconds() > respawn_until)
                return refuse_with_log(cluster, "PostgreSQL does not start", problem);
            sleep_seconds(0.1);
            if (!spawn_postmaster(cluster, problem))
                return false;
        }
        sleep_seconds(0.005);
    }
    return true;
}

/* The lock is the kernel's, so it ends with its holder however that dies. */
static bool take_lock(const struct cluster *cluster, double wait_seconds)
{
    double deadline = monotonic_seconds() + wait_seconds;

    while (flock(cluster->lock, LOCK_EX | LOCK_NB) != 0) {
        if (monotonic_seconds() >= deadline)
            return false;
        sleep_seconds(0.02);
    }
    return true;
}

static bool bring_up(struct cluster *cluster, enum cluster_use use, struct problem *problem)
{
    if (use == CLUSTER_SERVE && !folder_make(cluster->data_folder, 0700, problem))
        return false;
    if (use == CLUSTER_VISIT && access(path_of(cluster, "postgres"), F_OK) != 0 && errno == ENOENT)
        return problem_set(problem, PROBLEM_INVALID,
                           "%.400s holds no Panelproof data; expected the --data folder of `panelproof serve`",
                           cluster->data_folder);
    cluster->lock = open(cluster->data_folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (cluster->lock < 0)
        return file_problem(problem, "open", cluster->data_folder);

    if (!take_lock(cluster, use == CLUSTER_SERVE ? LOCK_WAIT_SECONDS : 0)) {
        if (use == CLUSTER_VISIT)
            return open_home(cluster, "postgres", problem);
        return problem_set(problem, PROBLEM_CONFLICT, "another panelproof is using the data folder %.400s",
                           cluster->data_folder);
    }
    bool exists = access(path_of(cluster, "postgres"), F_OK) == 0;
    return open_log(cluster, problem) && (exists ? open_existing(cluster, problem) : create(cluster, problem)) &&
           start(cluster, problem);
}

struct cluster *cluster_open(struct arena *arena, const char *data_folder, enum cluster_use use,
                             struct problem *problem)
{
    struct cluster *cluster = arena_alloc(arena, sizeof *cluster);

    *cluster = (struct cluster){arena, data_folder, .home = {.folder = -1, .log = -1}, .lock = -1};
    arena_adopt(arena, cluster, cluster_close);
    return bring_up(cluster, use, problem) ? cluster : NULL;
}

const char *cluster_conninfo(const struct cluster *cluster)
{
    return cluster->conninfo;
}

void cluster_supervise(struct cluster *cluster)
{
    struct problem problem;

    if (!postmaster_ended(cluster) || monotonic_seconds() < cluster->next_start_seconds)
        return;
    cluster->next_start_seconds = monotonic_seconds() + REST_BETWEEN_STARTS_SECONDS;
    log_line("PostgreSQL has ended; starting it again");
    if (!spawn_postmaster(cluster, &problem))
        log_line("%s", problem.detail);
}

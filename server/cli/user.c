/* This goes straight to the database, so it works without a password and whether or not the server runs. */
#include "cli/commands.h"

#include "access/actor.h"
#include "access/password.h"
#include "access/user.h"
#include "cli/storage.h"

#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

enum { MOST_PASSWORD_BYTES = 200 };

struct user_options {
    struct user_identity identity;
    struct storage_options storage;
};

static const struct field user_options_fields[] = {
    {AS_FLATTENED(struct user_options, identity, user_identity)},
    {AS_FLATTENED(struct user_options, storage, storage_options)},
    {0},
};
static const struct shape user_options_shape = {SHAPE_OF(user_options)};

/* The first line of standard input, which a terminal does not show. */
static bool read_password(char *line, int capacity, struct problem *problem)
{
    struct termios usual;
    bool is_terminal = tcgetattr(STDIN_FILENO, &usual) == 0;

    if (is_terminal) {
        struct termios quiet = usual;
        quiet.c_lflag = (quiet.c_lflag & ~(tcflag_t)ECHO) | ECHONL;
        tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
        fputs("Password: ", stderr);
    }
    if (!fgets(line, capacity, stdin))
        line[0] = '\0';
    if (is_terminal)
        tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    size_t size = strcspn(line, "\r\n");
    line[size] = '\0';
    if (size > MOST_PASSWORD_BYTES || utf8_valid_prefix(line, size) != size)
        return problem_set(problem, PROBLEM_INVALID, "the password cannot be used; expected at most %d bytes of UTF-8",
                           MOST_PASSWORD_BYTES);
    return password_check(line, "the password on standard input", problem);
}

static bool store(struct transaction *tx, void *context)
{
    struct user *user = context;
    struct user old;
    bool found;

    user_lock(tx);
    if (!actor_become_command_user(tx) || !user_find(tx, user->name, &old, &found))
        return false;
    return found ? user_change(tx, &old, user, NO_INTEGER) && user_find(tx, old.name, user, NULL)
                 : user_create(tx, user);
}

static bool set(const struct invocation *invocation)
{
    const struct user_options *options = invocation->options;
    struct user user = {.name = options->identity.name, .role = options->identity.role};
    struct problem *problem = invocation->problem;
    char password[MOST_PASSWORD_BYTES + 2];
    struct storage storage;

    if (!read_password(password, sizeof password, problem) ||
        !storage_open(invocation->arena, options->storage, CLUSTER_VISIT, 1, &storage, problem) ||
        !password_hash(invocation->arena, password, &user.password_hash, problem) ||
        !pool_run(storage.pool, TRANSACTION_WRITE, invocation->arena, problem, store, &user))
        return false;
    if (invocation->wants_json)
        invocation_print_json(invocation, &user_shape, &user);
    else
        printf("%s can sign in as %s.\n", user.name, choice_name(role_names, user.role));
    return true;
}

const struct command user_set_command = {
    .name = "user set",
    .summary = "Create a user, or give one a new password and role.\n"
               "The password is the first line of standard input. A disabled user is enabled.",
    .example = "panelproof user set admin --role admin --data ./factory",
    .options = &user_options_shape,
    .run = set,
};

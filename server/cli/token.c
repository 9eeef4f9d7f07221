/* These go straight to the database, so they work without a token and whether or not the server runs. */
#include "cli/commands.h"

#include "access/actor.h"
#include "access/token.h"
#include "cli/storage.h"

#include <inttypes.h>
#include <stdio.h>

struct token_options {
    struct storage_options storage;
    struct token_request wanted;
    int64_t id;
};

static const struct field create_fields[] = {
    {AS_FLATTENED(struct token_options, wanted, token_request)},
    {AS_FLATTENED(struct token_options, storage, storage_options)},
    {0},
};
static const struct field list_fields[] = {{AS_FLATTENED(struct token_options, storage, storage_options)}, {0}};
static const struct field revoke_fields[] = {
    {AS_INTEGER(struct token_options, id), .positional = true, .doc = "As `token list` shows it."},
    {AS_FLATTENED(struct token_options, storage, storage_options)},
    {0},
};

struct all_tokens {
    token_list items;
};

static const struct field all_tokens_fields[] = {{AS_LIST(struct all_tokens, items, token)}, {0}};
static const struct shape all_tokens_shape = {SHAPE_OF(all_tokens)};

struct job {
    const struct token_options *options;
    struct issued_token issued;
    struct all_tokens all;
};

static bool run_job(const struct invocation *invocation, bool (*work)(struct transaction *, void *), struct job *job)
{
    struct storage storage;

    *job = (struct job){.options = invocation->options};
    return storage_open(invocation->arena, job->options->storage, CLUSTER_VISIT, 1, &storage, invocation->problem) &&
           pool_run(storage.pool, TRANSACTION_WRITE, invocation->arena, invocation->problem, work, job);
}

static bool create_work(struct transaction *tx, void *context)
{
    struct job *job = context;

    return actor_become_command_user(tx) && token_create(tx, job->options->wanted, &job->issued);
}

static bool create(const struct invocation *invocation)
{
    struct job job;

    if (!run_job(invocation, create_work, &job))
        return false;
    if (invocation->wants_json)
        invocation_print_json(invocation, &issued_token_shape, &job.issued);
    else
        puts(job.issued.token);
    return true;
}

static bool list_work(struct transaction *tx, void *context)
{
    struct job *job = context;

    job->all.items.count = 0;
    return token_list_page(tx, (struct page){.limit = INT32_MAX}, &job->all.items);
}

static bool list(const struct invocation *invocation)
{
    struct job job;

    if (!run_job(invocation, list_work, &job))
        return false;
    if (invocation->wants_json) {
        invocation_print_json(invocation, &all_tokens_shape, &job.all);
        return true;
    }
    printf("%6s  %-8s  %-10s  %-10s  %s\n", "ID", "ROLE", "CREATED", "REVOKED", "NAME");
    LIST_EACH (token, job.all.items)
        printf("%6" PRId64 "  %-8s  %.10s  %-10.10s  %s\n", token->id, choice_name(role_names, token->role),
               timestamp_text(token->created_at).text,
               token->revoked_at == NO_TIME ? "-" : timestamp_text(token->revoked_at).text, token->name);
    return true;
}

static bool revoke_work(struct transaction *tx, void *context)
{
    struct job *job = context;

    return actor_become_command_user(tx) && token_revoke(tx, job->options->id, &job->issued.record);
}

static bool revoke(const struct invocation *invocation)
{
    struct job job;

    if (!run_job(invocation, revoke_work, &job))
        return false;
    if (invocation->wants_json)
        invocation_print_json(invocation, &token_shape, &job.issued.record);
    else
        printf("Token %" PRId64 " (%s) is revoked.\n", job.issued.record.id, job.issued.record.name);
    return true;
}

const struct command token_create_command = {
    .name = "token create",
    .summary = "Make a token and print its secret, which cannot be shown again.",
    .example = "panelproof token create --data ./factory --name line-1 --role station > line-1.token",
    .options = &(const struct shape){.size = sizeof(struct token_options), .fields = create_fields},
    .run = create,
};

const struct command token_list_command = {
    .name = "token list",
    .summary = "List the tokens, without their secrets.",
    .example = "panelproof token list --data ./factory",
    .options = &(const struct shape){.size = sizeof(struct token_options), .fields = list_fields},
    .run = list,
};

const struct command token_revoke_command = {
    .name = "token revoke",
    .summary = "Revoke a token, at once and for good.",
    .example = "panelproof token revoke 7 --data ./factory",
    .options = &(const struct shape){.size = sizeof(struct token_options), .fields = revoke_fields},
    .run = revoke,
};

/* TLS, metrics, the environment, and what must not show. */
#include "support/factory.h"

#include "common/file.h"

#include <signal.h>
#include <stdlib.h>

struct identity_files {
    const char *certificate, *key;
};

static struct identity_files self_signed(const char *name)
{
    const char *folder = scratch_folder(arena);
    struct identity_files files = {FORMAT("%s/certificate.pem", folder), FORMAT("%s/key.pem", folder)};

    SUCCEEDS(RUN("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-subj",
                 "/CN=test", "-addext", FORMAT("subjectAltName=%s", name), "-keyout", files.key, "-out",
                 files.certificate));
    return files;
}

static struct finished register_at(const struct server *server, const char *url, const char *ca_file)
{
    return RUN_WITH_INPUT("11S42T0332Z1ZC7A000001\n", "env", FORMAT("PANELPROOF_SERVER=%s", url),
                          FORMAT("PANELPROOF_CA_FILE=%s", ca_file),
                          FORMAT("PANELPROOF_TOKEN_FILE=%s/admin-token", server->data), STATION, "register", "--model",
                          "B154SW01-V1", "--control-code", "0A30G");
}

TEST(a_station_sends_over_tls_only_to_the_server_that_it_can_verify)
{
    struct identity_files own = self_signed("IP:127.0.0.1");
    struct identity_files other = self_signed("IP:127.0.0.1");
    struct server *server = server_new(arena);

    setenv("PANELPROOF_TLS_KEY", own.key, 1);
    server_launch(server, FORMAT("--tls-certificate=%s", own.certificate));
    unsetenv("PANELPROOF_TLS_KEY");
    server_await(server);
    REQUIRE(text_starts_with(server->url, "https://127.0.0.1:"));
    const char *port = strrchr(server->url, ':');

    CHECK_CONTAINS(register_at(server, server->url, "").output, "is not trusted");
    CHECK_CONTAINS(register_at(server, server->url, other.certificate).output, "is not trusted");
    CHECK_CONTAINS(register_at(server, FORMAT("https://localhost%s", port), own.certificate).output, "is not trusted");
    CHECK_CONTAINS(register_at(server, FORMAT("http://127.0.0.1%s", port), "").output, "no answer");
    CHECK_TEXT(sql(server_conninfo(server, "postgres"), "SELECT count(*) FROM panel"), "0");
    CHECK_CONTAINS(SUCCEEDS(register_at(server, server->url, own.certificate)).output, "registered");

    const char *password = text_trim(arena, read_text(FORMAT("%s/admin-password", server->data)));
    CHECK_CONTAINS(RUN("curl", "-si", "--noproxy", "*", "--cacert", own.certificate, "--json",
                       JSON("{'name':'admin','password':'%s'}", password), FORMAT("%s/v1/sessions", server->url))
                       .output,
                   "; Secure");
    CHECK_EQUAL(server_stop(server, SIGTERM), 0);
    CHECK(!strstr(read_text(server->log_path), password) && !strstr(read_text(server->log_path), server->token));
    CHECK(!strstr(read_text(FORMAT("%s/postgres.log", server->data)), password));

    CHECK_FAILS(RUN(PANELPROOF, "serve", "--data", server->data, "--listen", "0", "--tls-certificate", own.certificate,
                    "--tls-key", other.key),
                1, "do not match");
    CHECK_FAILS(RUN(PANELPROOF, "serve", "--data", server->data, "--tls-key", own.key), 2, "need each other");
}

TEST(a_database_password_shows_neither_in_the_process_list_nor_in_the_log)
{
    struct server *server = server_new(arena);
    struct buffer command_line = {.arena = arena};

    server->database = FORMAT("%s password=opensesame", server_conninfo(shared_server(), "postgres"));
    server_start(server);
    REQUIRE(file_read(FORMAT("/proc/%d/cmdline", server->pid), 4096, &command_line, &problem));
    CHECK(memmem(command_line.bytes, command_line.size, "--database", strlen("--database")));
    CHECK(!memmem(command_line.bytes, command_line.size, "opensesame", strlen("opensesame")));

    struct finished refused =
        RUN("env", "PANELPROOF_DATABASE=postgresql://me:opensesame@127.0.0.1:1/none", PANELPROOF, "token", "list");
    CHECK_FAILS(refused, 1, "cannot be reached");
    CHECK(!strstr(refused.errors, "opensesame") && !strstr(read_text(server->log_path), "opensesame"));
}

TEST(the_command_line_comes_before_the_environment)
{
    const char *data = shared_server()->data;

    SUCCEEDS(RUN("env", FORMAT("PANELPROOF_DATA=%s", data), PANELPROOF, "token", "list"));
    SUCCEEDS(RUN("env", "PANELPROOF_DATA=/nonexistent", PANELPROOF, "token", "list", "--data", data));
    CHECK_CONTAINS(RUN(PANELPROOF, "serve", "--help").output, "PANELPROOF_LISTEN");
}

TEST(promtool_accepts_the_metrics_and_they_count_requests)
{
    use_own_server();
    for (int i = 0; i < 3; i++)
        EXPECT(200, GET("/healthz"));
    EXPECT(404, GET("/v1/panels/NONE"));
    EXPECT(404, GET("/no/such/\"route"));

    const char *metrics = SEND(.method = "GET", .path = "/metrics", .token = "").body;
    SUCCEEDS(RUN_WITH_INPUT(metrics, BUILD_DIR "/promtool", "check", "metrics"));
    CHECK_CONTAINS(metrics, "\npanelproof_requests_total{route=\"showHealth\",code=\"2xx\"} 3\n");
    CHECK_CONTAINS(metrics, "\npanelproof_requests_total{route=\"none\",code=\"4xx\"} 1\n");
    CHECK_CONTAINS(metrics, "\npanelproof_request_duration_seconds_bucket{route=\"showHealth\",le=\"+Inf\"} 3\n");
    CHECK_CONTAINS(metrics, "\npanelproof_database_up 1\n");
    CHECK_CONTAINS(metrics, "\nprocess_resident_memory_bytes ");
}

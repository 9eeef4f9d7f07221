#include "support/factory.h"

#include "alerts/webhook.h"
#include "support/receiver.h"

#include <arpa/inet.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static const cJSON *add_webhook(const struct receiver *receiver)
{
    return EXPECT(201, POST("/v1/webhooks", "{'url':'%s','kinds':['failure']}", receiver->url));
}

/* The example in the Standard Webhooks libraries' tests. */
TEST(a_signature_is_that_of_standard_webhooks)
{
    CHECK_TEXT(webhook_signature(arena, "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw", "msg_p5jXN8AQM9LWM0D4loKWxJek",
                                 1614265330, "{\"test\": 2432232314}"),
               "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
}

/* Only the rule is asked; nothing is connected to. */
TEST(link_local_addresses_are_out_of_a_webhooks_reach)
{
    static const struct {
        const char *address;
        bool may_reach;
    } cases[] = {
        {"169.254.7.7", false}, {"fe80::7", false}, {"::ffff:169.254.7.7", false}, {"192.0.2.7", true}, {"::1", true}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct sockaddr_in6 ipv6 = {AF_INET6};
        struct sockaddr_in ipv4 = {AF_INET};
        bool is_ipv4 = inet_pton(AF_INET, cases[i].address, &ipv4.sin_addr) == 1;
        REQUIRE(is_ipv4 || inet_pton(AF_INET6, cases[i].address, &ipv6.sin6_addr) == 1);
        CHECK_EQUAL(webhook_may_reach(is_ipv4 ? (struct sockaddr *)&ipv4 : (struct sockaddr *)&ipv6),
                    cases[i].may_reach);
    }
}

TEST(an_alert_is_posted_signed_until_it_is_taken_even_across_a_restart)
{
    struct server *server = use_own_server();
    struct receiver *hanging = receiver_new();
    struct receiver *receiver = receiver_new();
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 1);
    const char *run = started_run(model, "thb", panels);

    EXPECT_PROBLEM(422, POST("/v1/webhooks", "{'url':'ftp://127.0.0.1/'}"), "url");
    const char *stuck = FORMAT("/v1/webhooks/%.0f", dig_number(add_webhook(hanging), "id"));
    const cJSON *webhook = add_webhook(receiver);
    const char *deliveries = FORMAT("/v1/webhooks/%.0f/deliveries", dig_number(webhook, "id"));
    CHECK(!strstr(GET("/v1/webhooks").body, "whsec_"));
    RECORD(run, "failure", 5, failure_of(panels.items[0], "inverter"));
    RECORD(run, "finish", 6, "");

    const char *first = receive(receiver, 500);
    for (int tries = 0; tries < 600 && !dig_text(GET("%s", deliveries).json, "items.0.last_error"); tries++)
        sleep_seconds(0.02);
    CHECK_TEXT(dig_text(GET("%s", deliveries).json, "items.0.last_error"), "the answer was 500");
    server_stop(server, SIGTERM);
    server_start(server);

    const char *second = receive(receiver, 204);
    const char *body = strstr(second, "\r\n\r\n") + 4;
    CHECK_TEXT(header_of(second, "webhook-id"), header_of(first, "webhook-id"));
    CHECK_TEXT(header_of(second, "webhook-signature"),
               webhook_signature(arena, dig_text(webhook, "secret"), header_of(second, "webhook-id"),
                                 strtoll(header_of(second, "webhook-timestamp"), NULL, 10), body));
    CHECK_TEXT(dig_text(json_parse(arena, body, strlen(body), &problem), "panel"), panels.items[0]);
    for (int tries = 0; tries < 600 && dig_number(GET("/v1/webhooks").json, "items.1.waiting") > 0; tries++)
        sleep_seconds(0.02);
    CHECK_TEXT(dig_text(GET("%s", deliveries).json, "items.0.state"), "delivered");
    CHECK_EQUAL(dig_count(GET("%s", deliveries).json, "items"), 1);
    CHECK_EQUAL(dig_number(EXPECT(200, SEND(.method = "POST", .path = FORMAT("%s/retry", stuck))), "waiting"), 1);
    CHECK_EQUAL(dig_number(EXPECT(200, DELETE("%s", stuck)), "failed"), 1);
}

TEST(an_alert_is_acknowledged_once)
{
    const char *model = new_model();
    const char *run = started_run(model, "thb", new_panels(model, "0A30G", 5));
    const char *list = FORMAT("/v1/alerts?run=%s&unacknowledged=true", strrchr(run, '/') + 1);

    RECORD(run, "finish", 250, "");
    const cJSON *alert = dig(GET("%s", list).json, "items.0");
    const char *path = FORMAT("/v1/alerts/%.0f/acknowledgement", dig_number(alert, "id"));
    CHECK_TEXT(dig_text(alert, "kind"), "run_finished");
    CHECK_TEXT(dig_text(EXPECT(200, POST(path, "{'note':'unloaded'}")), "note"), "unloaded");
    EXPECT_PROBLEM(409, POST(path, "{}"), "acknowledged the alert at");
    CHECK_EQUAL(dig_count(GET("%s", list).json, "items"), 0);
}

#include "support/eeprom_rig.h"

#include <errno.h>
#include <linux/i2c.h>
#include <signal.h>
#include <unistd.h>

#define HEX(image) edid_to_hex(arena, (image))

static const cJSON *check_passes(const struct fixture *fixture, struct finished finished)
{
    CHECK_TEXT(dig_text(SUCCEEDS(finished).json, "status"), "pass");
    CHECK_TEXT(FORMAT("%.*s", 2 * (int)fixture->image.size, hex_in(fixture->memory)), HEX(fixture->image));
    return dig(finished.json, "reply");
}

static const cJSON *check_fails_with(struct finished finished, const char *cause)
{
    CHECK_EQUAL(finished.status, 1);
    CHECK_TEXT(dig_text(finished.json, "status"), "fail");
    CHECK_TEXT(dig_text(finished.json, "reply.cause"), cause);
    return dig(finished.json, "reply");
}

static void check_retry_passes(struct fixture *fixture)
{
    fixture->settings = "";
    check_passes(fixture, SCAN(fixture, "--json"));
}

TEST(every_kind_of_chip_and_adapter_is_programmed)
{
    const struct {
        size_t image_bytes, chip_bytes;
        const char *settings, *page_bytes;
    } cases[] = {
        {128, 128, "page_bytes=8", "8"},
        {128, 256, "page_bytes=16", "8"},
        {128, 256, "page_bytes=16", "16"},
        {256, 256, "page_bytes=8", "8"},
        {128, 256, "cycle_us=25000", "8"},
        {128, 256, FORMAT("silence_errno=%d", EIO), "8"},
        {128, 256, FORMAT("silence_errno=%d", EREMOTEIO), "8"},
        {256, 256, FORMAT("page_bytes=32 functions=%d", I2C_FUNC_SMBUS_I2C_BLOCK), "32"},
        {128, 256, FORMAT("cycle_us=500 functions=%d", I2C_FUNC_SMBUS_BYTE_DATA), "8"},
        {128, 256, "protected_from=128 protected_to=256", "8"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct fixture *fixture = fixture_new(cases[i].image_bytes, cases[i].chip_bytes, cases[i].settings);
        const cJSON *attempt =
            check_passes(fixture, SCAN(fixture, "--json", "--page-bytes", cases[i].page_bytes, "--operator", "Mei"));
        CHECK_TEXT(dig_text(attempt, "before"), HEX(erased(cases[i].image_bytes)));
        CHECK_TEXT(dig_text(attempt, "operator"), "Mei");
        CHECK_TEXT(hex_in(fixture->memory) + 2 * cases[i].image_bytes,
                   HEX(erased(cases[i].chip_bytes - cases[i].image_bytes)));
    }
}

TEST(too_large_a_page_wraps_and_fails_but_can_be_retried)
{
    struct fixture *fixture = fixture_new(128, 256, "page_bytes=8");
    const cJSON *attempt = check_fails_with(SCAN(fixture, "--json", "--page-bytes", "16"), "corrupt");

    CHECK_EQUAL(dig_number(attempt, "first_difference"), 16);
    check_fails_with(SCAN(fixture, "--json", "--page-bytes", "16"), "corrupt");
    check_retry_passes(fixture);
}

TEST(each_kind_of_write_protection_is_named_and_can_be_retried)
{
    static const struct {
        const char *settings, *cause;
        bool changes_nothing;
    } cases[] = {
        {"protected_to=256", "write_protected", true},
        {"protected_to=256 refuses_data=1", "write_refused", true},
        {"protected_to=128", "write_protected", true},
        {"protected_from=128 protected_to=256", "half_written", false},
        {"protected_from=128 protected_to=256 refuses_data=1", "write_refused", false},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct fixture *fixture = fixture_new(256, 256, cases[i].settings);
        const cJSON *attempt = check_fails_with(SCAN(fixture, "--json"), cases[i].cause);
        CHECK_TEXT(dig_text(attempt, "after"), hex_in(fixture->memory));
        CHECK_EQUAL(text_equal(hex_in(fixture->memory), HEX(erased(256))), cases[i].changes_nothing);
        check_retry_passes(fixture);
    }
}

TEST(no_chip_is_a_recorded_failure)
{
    struct fixture *fixture = fixture_new(128, 256, "absent=1");

    CHECK(!dig_text(check_fails_with(SCAN(fixture, "--json"), "no_chip"), "after"));
    CHECK_EQUAL(dig_count(fixture_attempts(fixture), "items"), 1);
}

TEST(a_chip_pulled_after_any_page_is_no_edid_and_can_be_retried)
{
    struct fixture *fixture = fixture_new(128, 128, "");

    for (int writes = 1; writes <= 16; writes++) {
        put_bytes(fixture->memory, writes % 2 ? erased(128) : sealed(sample_edid(2)));
        fixture->settings = FORMAT("cycle_us=0 pulled_after=%d", writes);
        const char *summary = dig_text(check_fails_with(SCAN(fixture, "--json"), "bus_error"), "summary");
        CHECK_THAT(writes == 1 || strstr(summary, "half written"), "%s", summary);
        CHECK(text_starts_with(hex_in(fixture->memory), "ffffffffffffff00"));
    }
    check_retry_passes(fixture);
}

TEST(a_chip_of_zeros_that_was_pulled_within_the_mark_can_be_retried)
{
    struct fixture *fixture = fixture_new(128, 256, "pulled_after=3");

    put_bytes(fixture->memory, (struct edid_image){arena_alloc(arena, 256), 256});
    check_fails_with(SCAN(fixture, "--json", "--page-bytes", "1"), "bus_error");
    CHECK(text_starts_with(hex_in(fixture->memory), "ffffff0000"));
    check_retry_passes(fixture);
}

TEST(an_image_that_does_not_fit_leaves_the_chip_as_it_was)
{
    struct fixture *mirroring = fixture_new(256, 128, ""), *large = fixture_new(384, 256, "");
    const struct edid_image contents[] = {erased(128), sealed(sample_edid(2))};

    for (size_t i = 0; i < COUNT_OF(contents); i++) {
        put_bytes(mirroring->memory, contents[i]);
        check_fails_with(SCAN(mirroring, "--json"), "too_small");
        check_fails_with(SCAN_WITH(mirroring, "--json", "--file", mirroring->memory), "too_small");
        CHECK_TEXT(hex_in(mirroring->memory), HEX(contents[i]));
    }
    check_fails_with(SCAN(large, "--json"), "too_small");
    CHECK_TEXT(hex_in(large->memory), HEX(erased(256)));
}

TEST(a_memory_module_is_never_written)
{
    static const uint8_t modules[][256] = {
        {0x92, 0x11, 0x0B, 0x03, 0x04, 0x19}, /* DDR3 */
        {[64] = 0x80, 0xCE},                  /* the second page of DDR4, with its maker */
        {[128] = 0x0C, 0x4A},                 /* the same with only an overclocking profile */
    };
    struct fixture *fixture = fixture_new(128, 256, "");

    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        struct edid_image spd = {modules[i], sizeof modules[i]};
        put_bytes(fixture->memory, spd);
        check_fails_with(SCAN(fixture, "--json"), "foreign_content");
        check_fails_with(SCAN_WITH(fixture, "--json", "--file", fixture->memory), "foreign_content");
        CHECK_TEXT(dig_text(SCAN(fixture, "--json", "--dry-run").json, "status"), "refused");
        CHECK_TEXT(hex_in(fixture->memory), HEX(spd));
    }
}

TEST(an_adapter_is_chosen_by_name_and_never_the_computers_own)
{
    struct fixture *fixture = fixture_new(128, 256, "");
    const char *eeprom = FORMAT("%s/eeprom", fixture_add_adapter(fixture, "pci/i2c-0", "SMBus modelled at efa0"));

    fixture_add_adapter(fixture, "pci/i2c-0/i2c-3", "i2c-0-mux (modelled)");
    fixture_add_adapter(fixture, "usb/i2c-12", "Modelled fixture 2");
    put_bytes(eeprom, erased(256));
    CHECK_FAILS(SCAN_WITH(fixture, "--adapter", "SMBus modelled"), 1, "own SMBus");
    CHECK_FAILS(SCAN_WITH(fixture, "--adapter", "i2c-0-mux (modelled)"), 1, "own SMBus");
    CHECK_FAILS(SCAN_WITH(fixture, "--file", eeprom), 1, "own SMBus");
    CHECK_FAILS(SCAN_WITH(fixture, "--adapter", "Modelled"), 1, "\"Modelled fixture\", \"Modelled fixture 2\"");
    CHECK_FAILS(SCAN_WITH(fixture, "--adapter", "7"), 1, "the names are \"SMBus modelled at efa0\", ");
    CHECK_FAILS(SCAN_WITH(fixture, "--adapter", "i2c-0"), 1, "no adapter is named");
    CHECK_FAILS(SCAN(fixture, "--file", fixture->memory), 2, "either");
    CHECK_FAILS(SCAN(fixture, "--page-bytes", "12"), 2, "is 12");
    CHECK_CONTAINS(process_run("/dev/null", fixture_command(fixture, ARGUMENTS("edid-adapters"))).output,
                   "SMBus modelled at efa0  (refused");
    fixture->settings = "busy=1";
    CHECK_FAILS(SCAN(fixture, "--json"), 1, "a kernel driver owns address 0x50");
    fixture->settings = FORMAT("functions=%d", I2C_FUNC_SMBUS_READ_BYTE_DATA);
    CHECK_FAILS(SCAN(fixture, "--json"), 1, "cannot write");
    CHECK_TEXT(hex_in(fixture->memory), HEX(erased(256)));
    CHECK_EQUAL(dig_count(fixture_attempts(fixture), "items"), 0);
}

TEST(a_dry_run_and_verifying_write_nothing)
{
    struct fixture *fixture = fixture_new(128, 128, "");

    CHECK_CONTAINS(SUCCEEDS(SCAN(fixture, "--dry-run")).output,
                   FORMAT("DRY_RUN %s: would write 128 bytes of %s version 1", fixture->serial, fixture->model));
    CHECK_EQUAL(dig_count(fixture_attempts(fixture), "items"), 0);
    check_fails_with(SCAN(fixture, "--json", "--verify"), "blank");
    CHECK_TEXT(hex_in(fixture->memory), HEX(erased(128)));
    put_bytes(fixture->memory, fixture->image);
    CHECK_TEXT(dig_text(check_passes(fixture, SCAN(fixture, "--json", "--verify")), "mode"), "verify");
}

TEST(a_refused_scan_touches_no_chip_and_does_not_end_the_loop)
{
    struct fixture *fixture = fixture_new(128, 128, ""), several = *fixture;

    several.serial = FORMAT("NOSUCHPANEL\n%s\n", fixture->serial);
    struct finished finished = SCAN(&several, "--operator", "Mei");
    CHECK_EQUAL(finished.status, 1);
    CHECK(text_starts_with(finished.output, "REFUSED NOSUCHPANEL: "));
    CHECK_CONTAINS(finished.output, FORMAT("\nPASS %s: ", fixture->serial));

    put_bytes(fixture->memory, sealed(sample_edid(2)));
    CHECK_CONTAINS(SCAN(fixture, "--json").output, "needs a reason");
    CHECK_TEXT(hex_in(fixture->memory), HEX(sealed(sample_edid(2))));
    CHECK_TEXT(dig_text(check_passes(fixture, SCAN(fixture, "--json", "--reason", "new board")), "reason"),
               "new board");
}

TEST(a_file_is_written_in_place_and_never_made)
{
    struct fixture *fixture = fixture_new(128, 512, "");
    const char *missing = FORMAT("%s/missing", fixture->root), *link = FORMAT("%s/link", fixture->root);

    CHECK_FAILS(SCAN_WITH(fixture, "--file", missing), 1, "No such file");
    CHECK(access(missing, F_OK) != 0);
    CHECK_FAILS(SCAN_WITH(fixture, "--file", fixture->root), 1, "not a plain file");
    check_fails_with(SCAN_WITH(fixture, "--json", "--file", scratch_file("empty", "", 0)), "too_small");
    REQUIRE(symlink(fixture->memory, link) == 0);
    check_passes(fixture, SCAN_WITH(fixture, "--json", "--file", link));
    CHECK_TEXT(hex_in(fixture->memory) + 256, HEX(erased(384)));
}

TEST(neither_ctrl_c_nor_a_second_station_disturbs_a_write)
{
    struct fixture *fixture = fixture_new(128, 128, "stops_after=5");
    pid_t client = fixture_scan_until_stopped(fixture, ARGUMENTS("--operator", "Mei"));

    CHECK_FAILS(SCAN(fixture, "--json"), 1, "in use by another station");
    kill(client, SIGINT);
    kill(client, SIGTERM); /* SIGINT is ignored where the tests run in the background */
    kill(client, SIGCONT);
    CHECK(process_wait(client) > 128);
    CHECK_CONTAINS(read_text(fixture->output_path), FORMAT("PASS %s", fixture->serial));
    CHECK_TEXT(hex_in(fixture->memory), HEX(fixture->image));
}

TEST(a_read_back_that_the_server_has_not_judged_is_queued_and_no_pass)
{
    struct server *server = use_own_server();
    struct fixture *fixture = fixture_new(128, 128, "stops_after=5");
    const char *spool = FORMAT("%s/spool", fixture->root);
    pid_t client = fixture_scan_until_stopped(fixture, ARGUMENTS("--spool", spool));

    server_stop(server, SIGTERM);
    kill(client, SIGCONT);
    CHECK_EQUAL(process_wait(client), 1);
    CHECK(text_starts_with(read_text(fixture->output_path), "QUEUED "));

    put_bytes(fixture->memory, erased(128));
    CHECK_CONTAINS(SCAN(fixture, "--spool", spool).output, "no image, so the chip was not touched");
    CHECK_TEXT(hex_in(fixture->memory), HEX(erased(128)));

    timestamp restarted = timestamp_now(), at = NO_TIME;
    server_start(server);
    SUCCEEDS(process_run("/dev/null", fixture_command(fixture, ARGUMENTS("--spool", spool, "sync"))));
    const cJSON *attempts = fixture_attempts(fixture);
    REQUIRE(dig_count(attempts, "items") == 1);
    CHECK_TEXT(dig_text(attempts, "items.0.result"), "passed");
    CHECK(timestamp_parse(dig_text(attempts, "items.0.at"), &at) && at < restarted);
}

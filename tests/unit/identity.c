#include "support/test.h"

#include "catalog/identity.h"
#include "common/scan.h"

static const struct serial_rule lenovo = {SERIAL_11S, "42T0332", NULL, 21, 22};
static const struct serial_rule dell = {SERIAL_PPID, "GR452", NULL, NO_INTEGER, NO_INTEGER};
static const struct serial_rule plain = {SERIAL_PLAIN, NULL, NULL, NO_INTEGER, NO_INTEGER};

TEST(a_scan_is_reduced_to_its_identifier)
{
    static const char *const cases[][2] = {
        {"  11s42t0332z1zc7a000001\r\n", "11S42T0332Z1ZC7A000001"},
        {"]C011S42T0332Z1ZC7A000001", "11S42T0332Z1ZC7A000001"},
        {"11S42T0332Z1ZC7AC0000 608 P/N 42T0332 FRU 42T0333", "11S42T0332Z1ZC7AC0000"},
        {"11S42T0332Z1ZC7A00000 1", "11S42T0332Z1ZC7A00000 1"},
        {"CN-0GR452-12345-7BK-0001-A00", "CN0GR452123457BK0001A00"},
        {"AB-123456", "AB-123456"},
        {"OA30G", "OA30G"},
        {"[)>\03606\035P12A3456\0351PMODEL1\035Sab0001\0351TLOT7\036\004", "AB0001"},
        {"]d1[)>{RS}06{GS}4LCN{GS}11S42T0332Z1ZC7A000001{RS}{EOT}", "11S42T0332Z1ZC7A000001"},
        {"[)><RS>06<GS>Q20<GS>3SC0000001<RS><EOT>", "C0000001"},
        {"[)>06P12A3456SAB0001", "[)>06P12A3456SAB0001"},
        {"[)>^^06^]SAB0001^]SAB0002", "[)>^^06^]SAB0001^]SAB0002"},
        {"]d2010061414100001210LOT7\03521AB0001", "AB0001"},
        {"01006141410000121126122121AB0001", "AB0001"},
        {"(01) 00614141000012 (21) AB0001 (10) LOT7", "AB0001"},
        {"010061414100001321AB0001", "010061414100001321AB0001"},
        {"(00) 0 0614141 000000001 2", "00006141410000000012"},
        {"]C100006141410000000012", "00006141410000000012"},
        {"(00)006141410000000013", "(00)006141410000000013"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_TEXT(scan_normalise(arena, cases[i][0]), cases[i][1]);
}

/* The station reduces a scan and the server reduces what the station sends: a second cut would name another panel. */
TEST(a_scan_whose_identifier_would_be_cut_again_is_left_whole)
{
    static const char *const scans[] = {"(21)010061414100001221AB", "]C121010061414100001221AB",
                                        "[)>^^06^]S010061414100001221AB", "010061414100001221010061414100001221AB",
                                        "]C0]C0AB0001"};

    for (size_t i = 0; i < COUNT_OF(scans); i++)
        CHECK_TEXT(scan_normalise(arena, scans[i]), scans[i]);
}

TEST(serials_must_fit_their_format)
{
    static const struct {
        const struct serial_rule *rule;
        const char *serial, *fault;
    } cases[] = {
        {&lenovo, "11S42T0332Z1ZC7AC0000", NULL},
        {&lenovo, "11S42T0332Z1ZC7A000001", NULL},
        {&lenovo, "11S42T0332Z1ZC7A0000012", "of 23 characters; expected an 11S number of 21 to 22"},
        {&lenovo, "11S42T0333Z1ZC7A000001", "with 11S42T0332 at its start"},
        {&lenovo, "11S42TO332Z1ZC7A000001", "the letter O and the digit 0"},
        {&lenovo, "11S42T0332Y1YC7A000001", "with Y and Z swapped"},
        {&plain, "[)>06SAB0001", "send GS and RS"},
        {&dell, "CN0GR452123457BK0001", NULL},
        {&dell, "CN0GR452123457BK0001A00", NULL},
        {&dell, "CN0GR452123457BK0001A", "or 23 with its revision"},
        {&dell, "CN0AB123123457BK0001", "with 0GR452 after the country"},
        {&dell, "CN0GR452123457DK0001", "a date at positions 14 to 16"},
        {&dell, "120GR452123457BK0001", "a country's two letters"},
        {&plain, "ABC123", NULL},
        {&plain, "ABC12", "of 5 characters; expected a serial of 6 to 40"},
        {&plain, "ABC/123", "letters and digits only"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (cases[i].fault)
            CHECK_REFUSED(serial_check(arena, cases[i].rule, cases[i].serial, &problem), cases[i].fault);
        else
            CHECK_THAT(serial_check(arena, cases[i].rule, cases[i].serial, &problem), "%s", problem.detail);
    }
}

TEST(the_closest_control_code_pattern_wins)
{
    struct control_code codes[] = {{"XXXXX"}, {"3AXXG"}, {"3A12G"}};
    const struct identity identity = {.control_codes = {codes, COUNT_OF(codes)}};

    CHECK(identity_control_code(&identity, "0A30G") == &codes[0]);
    CHECK(identity_control_code(&identity, "3A99G") == &codes[1]);
    CHECK(identity_control_code(&identity, "3A12G") == &codes[2]);
    CHECK(!identity_control_code(&identity, "3A12"));
    CHECK(!identity_control_code(&identity, "3A-2G"));
}

#include "support/test.h"

#include "station/measured.h"

static struct measured measured;

static bool take(const char *text)
{
    text = double_quoted(text);
    return measured_read(arena, (struct bytes){text, strlen(text)}, (struct table_options){0}, &measured, &problem);
}

static const char *record_of(const char *outcome, const char *phases)
{
    return FORMAT("{'dut_id':'AB0001','outcome':'%s','start_time_millis':1000,'end_time_millis':2000,'phases':[%s]}",
                  outcome, phases);
}

TEST(every_form_gives_the_same_values)
{
    const char *const forms[] = {
        "{'serial':'AB0001','supply_voltage_v':3.3,'red_xyz':[41,21.5,2]}",
        "\xEF\xBB\xBF{'serial':'AB0001','values':{'Supply voltage (V)':3.3,'red_xyz':[41,21.5,2]}}",
        "quantity,value\nserial,AB0001\nsupply_voltage_v,3.3\nred_xyz,41\nred_xyz,21.5\nred_xyz,2\n",
        "Report\r\nSN:;AB0001\r\nName;Value\r\nsupply_voltage_v;3,3\r\nred_xyz;41\r\nred_xyz;21,5\r\nred_xyz;2\r\n",
        "SN;Name;Value;Unit\nAB0001;supply_voltage_v;3,3;V\n;red_xyz;41;\n;red_xyz;21,5;\n;red_xyz;2;\n",
        "Serial\tSupply voltage (V)\tred_xyz\nAB0001\t3,3\t41\n\t\t21,5\n\t\t2\n",
        record_of("PASS",
                  "{'outcome':'SKIP','measurements':{'supply_voltage_v':{'outcome':'FAIL','measured_value':0}}},"
                  "{'measurements':{'supply_voltage_v':{'measured_value':3.3,'units':{'suffix':'V'}},'unset':{'outcome'"
                  ":'UNSET'},'red_xyz':{}},"
                  "'measured_values':{'red_xyz':[[0,41],[1,21.5],[2,2]]}}"),
    };

    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        CHECK_THAT(take(forms[i]), "form %zu: %s", i, problem.detail);
        CHECK_TEXT(measured.values, double_quoted("{'supply_voltage_v':3.3,'red_xyz':[41,21.5,2]}"));
        CHECK_TEXT(measured.serial, "AB0001");
        CHECK(measured.result != FAILED && !measured.incomplete);
    }
}

TEST(margins_and_headings_are_decoded_as_the_cells_are)
{
    REQUIRE(take("Note;Pr\xFC"
                 "fung f\xFCr Qualit\xE4t\nname;value\na_v;1"));
    CHECK_TEXT(measured.note, "Prüfung für Qualität");
    REQUIRE(take("Serial;White (cd/m\xB2)\nAB0001;210"));
    CHECK_TEXT(measured.values, double_quoted("{'white_cd_m2':210}"));
}

TEST(what_is_no_number_goes_on_as_it_is)
{
    static const char *const cases[][2] = {
        {"{'a':NaN,'b':[1,-Infinity],'c':'NaN \\\\'}", "{'a':'NaN','b':[1,'-Infinity'],'c':'NaN \\\\'}"},
        {"name,value\na,nan\nb,\nc,2\nfirmware,1.4.3", "{'a':'nan','b':null,'c':2,'firmware':'1.4.3'}"},
        {"when,a_v,b_v\n2025-01-06,1,\n,,\n,,2\n,3,2", "{'when':'2025-01-06','a_v':[1,null,3],'b_v':[null,2,2]}"},
        {"name,position,value\nsweep,0,400\nsweep,40,9", "{'sweep':[[0,400],[40,9]]}"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK_THAT(take(cases[i][0]), "case %zu: %s", i, problem.detail);
        CHECK_TEXT(measured.values, double_quoted(cases[i][1]));
    }
}

TEST(the_fixtures_own_failure_is_never_dropped)
{
    const char *const failures[] = {
        "{'result':'FAIL','a':1}",
        "{'summary':{'Test Result':'FAIL'}}",
        "Result,FAIL\nname,value\na,1",
        "name,value\na,1\n\nOverall result: NG",
        "name,value,Test Result\na,1,FAIL",
        "{'passed':false}",
        "name,value,result\na,1,NG\nb,1,OK",
        "a_v,Outcome\n1,Failed",
        "name,value\na,1\nresult,fail",
        record_of("FAIL", ""),
        record_of("ERROR", "{'measurements':{'a':{'outcome':'FAIL','measured_value':1}}}"),
    };
    const char *const unfinished[] = {"{'status':'aborted','a':1}", "{'result':0,'a':1}",
                                      "name,value,incomplete\na,1,probe lifted", record_of("TIMEOUT", ""),
                                      record_of("ABORTED", "")};

    for (size_t i = 0; i < COUNT_OF(failures); i++)
        CHECK_THAT(take(failures[i]) && measured.result == FAILED, "%s", failures[i]);
    for (size_t i = 0; i < COUNT_OF(unfinished); i++)
        CHECK_THAT(take(unfinished[i]) && measured.incomplete && measured.result != PASSED, "%s", unfinished[i]);
}

TEST(a_wrong_unit_or_a_second_panel_is_refused)
{
    CHECK_REFUSED(take("name,value,unit\nsupply_current_ma,0.9,A"), "line 2: \"supply_current_ma\" is in \"A\"");
    CHECK(take("name,value,unit\nwhite_cd_m2,200,cd/m²"));
    CHECK_REFUSED(take(record_of("PASS", "{'measurements':{'t1_ms':{'measured_value':1,'units':{'suffix':'s'}}}}")),
                  "is in \"s\"");
    CHECK_REFUSED(take("serial,a_v\nAB0001,1\nAB0002,2"), "expected one panel");
    CHECK_REFUSED(take("{'serial':'AB0001'}"), "neither a measurement nor a result");
    CHECK_REFUSED(take("{'phases':[],'outcome':'PASS'}"), "dut_id is missing");
    CHECK_REFUSED(take("{'phases':[],'outcome':'PASS','dut_id':'A','start_time_millis':1,'end_time_millis':2.534e14}"),
                  "end_time_millis is missing or no time");
    CHECK_REFUSED(take("open_port failed\nno device"), "neither JSON nor a table with a number");
    CHECK_REFUSED(take("name,value,unit\nscrew_torque_kgf_cm,0.5,N m"), "is in \"N m\"");
    CHECK(take("a_v,b_v\n1,2") && !problem.kind);
    CHECK_REFUSED(take("Segmentation fault"), "no rows");
}

#include "support/tables.h"
#include "support/test.h"

static const char *shown_in(const char *text, const char *encoding, const char *option)
{
    return table_shown((struct table_request){encoded(text, encoding), .options.encoding = option});
}

TEST(unicode_is_read_with_or_without_a_mark)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};

    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        CHECK_TEXT(shown_in("\uFEFFunit\thours\r\n面板一\t5\r\n", encodings[i], "big5"), "面板一 5");
        CHECK_TEXT(shown_in("背光模組壽命試驗的結果報告與說明\nunit,hours\n面板一,5\n", encodings[i], NULL),
                   "面板一 5");
    }
}

TEST(legacy_encodings_are_told_apart)
{
    /* The second bytes of 許, 功, 表 and ソ are backslashes, and those of 會 and ポ pipes. */
    static const char *const notes[][2] = {
        {"CP1252", "Müller"},
        {"CP1252", "85 °C, 40 µm – “dégradé”"},
        {"CP1252", "Größe"},
        {"BIG5", "許多功能會失效"},
        {"BIG5", "背光不亮"},
        {"GBK", "背光不亮，逆变器损坏，需要更换灯管"},
        {"CP932", "表示ソフトのポート"},
        {"CP932", "ランプ切れ"},
    };

    for (size_t i = 0; i < COUNT_OF(notes); i++) {
        CHECK_TEXT(shown_in(FORMAT("note|hours\n%s|5\n", notes[i][1]), notes[i][0], NULL), FORMAT("5 %s", notes[i][1]));
        CHECK_EQUAL(shown_table.notes.count, 1);
    }
    CHECK_TEXT(shown_in("Temperature (°C);hours\n85;1\u00A0200\n", "CP1252", NULL), "1200 85");
    CHECK_TEXT(shown_in("Temperature (℃),hours\n85,1\n", "GBK", NULL), "1 85");
    CHECK_TEXT(shown_in("時數\n1\n", "BIG5", NULL), "1");
}

TEST(a_doubtful_encoding_matters_only_where_its_text_is_wanted)
{
    /* These bytes are everyday characters in both GBK and Big5. */
    CHECK_TEXT(shown_in("hours,remark\n5,背光\n", "GBK", NULL), "5");
    CHECK_CONTAINS(shown_in("hours,note\n5,背光\n", "GBK", NULL), "give --encoding NAME");
    CHECK_CONTAINS(shown_in("背光\n5\n", "GBK", NULL), "give --encoding NAME");
    CHECK_TEXT(shown_in("hours,note\n5,背光\n", "GBK", "gbk"), "5 背光");
    CHECK_CONTAINS(shown_in("hours,note\n5,Лампа не горит\n", "CP1251", NULL), "give --encoding NAME");
    CHECK_CONTAINS(shown_in("hours,note\n5,Пиксели\n", "CP1251", NULL), "give --encoding NAME");
    CHECK_CONTAINS(shown_in("hours,note\n5,버전 정보를 표시하고 끝납니다\n", "CP949", NULL), "give --encoding NAME");
    CHECK_TEXT(shown_in("hours,note\n5,Лампа\n", "CP1251", "windows-1251"), "5 Лампа");
    CHECK_CONTAINS(SHOWN("hours,note\n5,Müller\n6,caf\xE9\n"), "give --encoding NAME");
}

TEST(a_wrong_encoding_is_refused)
{
    CHECK_CONTAINS(SHOWN("hours\n5\n", .options.encoding = "klingon"), "is not known");
    CHECK_CONTAINS(SHOWN("hours\n5\n", .options.encoding = "utf-8//IGNORE"), "expected a name");
    CHECK_CONTAINS(SHOWN("hours\n5\xFF\n", .options.encoding = "utf-8"), "not valid utf-8 at byte 7");
    CHECK_CONTAINS(table_shown((struct table_request){{"hours\n5\0\n6\n", 11}}), "NUL bytes");
}

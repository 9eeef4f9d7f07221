/* Rows under the heading that are not data: comments, rules, the heading again, totals and footers. */
#pragma once

#include "common/table_reading.h"

enum row_role { ROW_DATA, ROW_ASIDE, ROW_FOOTER /* the table ends here */, ROW_REFUSED };

/* Start with zeroes, for each pass over the rows. */
struct asides {
    struct row_scanner *lookahead;
    size_t comment_count;
    uint32_t first_comment_line;
    bool has_gaps;          /* empty rows among the data, so that one sets nothing apart */
    bool has_total_as_text; /* "Total" is a value of a text column */
};

/* The role of the scanner's row. A footer gets its note here. */
enum row_role aside_role(struct reading *reading, struct asides *asides, const struct row_scanner *scanner);

/* Adds the note on comments, after the last row. */
void asides_finish(struct reading *reading, const struct asides *asides);

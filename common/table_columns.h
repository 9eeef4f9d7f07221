/* Ties the wanted columns to the cells of the heading row, and checks their units. */
#pragma once

#include "common/table_heading.h"
#include "common/table_reading.h"

/* Sets the layout's sources. */
bool columns_bind(struct reading *reading, spelling_list spellings);

/* If the scanner's next row gives the columns' units, checks them and starts the layout's body after it. */
bool columns_take_units_row(struct reading *reading, struct row_scanner *scanner);

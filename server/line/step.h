/* What a station's or an engineer's word does to a locked panel. Each stores one record, or two where a defect scraps.
 */
#pragma once

#include "line/edid_attempt.h"
#include "line/passage.h"

bool step_attempt(struct passage *passage, const struct workplace *workplace, const struct step_report *report,
                  struct step_record *record);
bool step_waive(struct passage *passage, const struct workplace *workplace, const char *name, const char *reason,
                struct step_record *record);
bool step_repair(struct passage *passage, const struct workplace *workplace, const struct repair_report *report,
                 struct step_record *record);
bool step_scrap(struct passage *passage, const struct workplace *workplace, const struct scrap_report *report,
                struct step_record *record);

/* Makes the attempt the result of the EDID step, which is due. A pass that is refused leaves the panel where it is. */
bool step_follow_edid(struct passage *passage, const struct workplace *workplace, const struct edid_attempt *attempt);

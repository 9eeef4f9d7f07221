/* The EDID that a panel is to get. Results are in the transaction's arena. */
#pragma once

#include "edid/image.h"
#include "line/panel.h"

struct edid_issue {
    int64_t id, panel_id, image_id;
    const char *serial, *model, *control_code;
    int64_t version;
    const char *hex, *reason;
    timestamp recorded_at; /* once it is loaded */
};

extern const struct shape edid_issue_shape;

/* Stamps the released image for a locked panel, and keeps the result. A conflict says why there is none. */
bool edid_issue_make(struct transaction *tx, const struct panel *panel, const char *reason, struct edid_issue *issue);

/* One that is not this panel's is an invalid field "issue". */
bool edid_issue_load(struct transaction *tx, const struct panel *panel, int64_t id, struct edid_issue *issue);

/* Why the issue had ceased to be right for the panel at that time; NULL if it had not. */
bool edid_issue_objection(struct transaction *tx, const struct panel *panel, const struct edid_issue *issue,
                          timestamp at, const char **objection);

/* The other panel that these very bytes, with its stamps, were proved to be in; NULL if there is none. */
bool edid_stamped_for(struct transaction *tx, const struct panel *panel, struct edid_image content,
                      const char **serial);

#include "common/print_request.h"

static const struct field print_request_fields[] = {
    {AS_TEXT(struct print_request, scan), .doc = "A panel, carton or pallet."},
    {AS_TEXT(struct print_request, printer)},
    {AS_TEXT(struct print_request, template), .optional = true,
     .doc = "By default a panel's shipping label, or the package's own."},
    {AS_JSON(struct print_request, values), .optional = true,
     .doc = "An object of texts for fields that no record gives."},
    {AS_TEXT(struct print_request, reason), .optional = true, .max = 2000, .doc = "Needed for a reprint."},
    {0},
};
const struct shape print_request_shape = {SHAPE_OF(print_request), .omits_absent = true};

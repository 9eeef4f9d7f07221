/* A decoded EDID as JSON. */
#include "edid/edid.h"

const char *const severity_names[] = {"error", "warning", "note", NULL};

const char *const edid_descriptor_kind_names[] = {"timing",
                                                  "serial_text",
                                                  "text",
                                                  "name",
                                                  "range_limits",
                                                  "colour_point",
                                                  "standard_timings",
                                                  "colour_management",
                                                  "cvt_codes",
                                                  "established_timings",
                                                  "dummy",
                                                  "manufacturer",
                                                  "unknown",
                                                  NULL};

static const struct field finding_fields[] = {
    {AS_CHOICE(struct finding, severity, severity_names)},
    {AS_TEXT(struct finding, code)},
    {AS_INTEGER(struct finding, offset), .doc = "Of the first byte concerned."},
    {AS_TEXT(struct finding, message)},
    {0},
};
const struct shape finding_shape = {SHAPE_OF(finding)};

static const struct field edid_timing_fields[] = {
    {AS_INTEGER(struct edid_timing, width)},
    {AS_INTEGER(struct edid_timing, height)},
    {AS_INTEGER(struct edid_timing, pixel_clock_khz)},
    {AS_INTEGER(struct edid_timing, h_blank), .doc = "Front porch, sync and back porch."},
    {AS_INTEGER(struct edid_timing, v_blank)},
    {AS_INTEGER(struct edid_timing, width_mm)},
    {AS_INTEGER(struct edid_timing, height_mm)},
    {AS_NUMBER(struct edid_timing, frame_rate_hz), .optional = true, .doc = "Of a field, if interlaced."},
    {AS_BOOLEAN(struct edid_timing, interlaced)},
    {AS_INTEGER(struct edid_timing, h_front_porch)},
    {AS_INTEGER(struct edid_timing, h_sync)},
    {AS_INTEGER(struct edid_timing, h_back_porch)},
    {AS_INTEGER(struct edid_timing, h_border)},
    {AS_INTEGER(struct edid_timing, v_front_porch)},
    {AS_INTEGER(struct edid_timing, v_sync)},
    {AS_INTEGER(struct edid_timing, v_back_porch)},
    {AS_INTEGER(struct edid_timing, v_border)},
    {AS_TEXT(struct edid_timing, sync)},
    {AS_TEXT(struct edid_timing, h_polarity), .optional = true},
    {AS_TEXT(struct edid_timing, v_polarity), .optional = true},
    {AS_TEXT(struct edid_timing, stereo), .optional = true},
    {0},
};
static const struct shape edid_timing_shape = {SHAPE_OF(edid_timing)};

static const struct field edid_mode_name_fields[] = {
    {AS_INTEGER(struct edid_mode_name, width)},
    {AS_INTEGER(struct edid_mode_name, height)},
    {AS_INTEGER(struct edid_mode_name, rate_hz)},
    {AS_BOOLEAN(struct edid_mode_name, interlaced), .optional = true},
    {AS_BOOLEAN(struct edid_mode_name, reduced_blanking), .optional = true},
    {AS_BOOLEAN(struct edid_mode_name, preferred_rate), .optional = true},
    {0},
};
const struct shape edid_mode_name_shape = {SHAPE_OF(edid_mode_name), .omits_absent = true};

static const struct field edid_secondary_gtf_fields[] = {
    {AS_INTEGER(struct edid_secondary_gtf, start_khz)}, {AS_NUMBER(struct edid_secondary_gtf, c)},
    {AS_INTEGER(struct edid_secondary_gtf, m)},         {AS_INTEGER(struct edid_secondary_gtf, k)},
    {AS_NUMBER(struct edid_secondary_gtf, j)},          {0},
};
static const struct shape edid_secondary_gtf_shape = {SHAPE_OF(edid_secondary_gtf)};

static const struct field edid_cvt_support_fields[] = {
    {AS_TEXT(struct edid_cvt_support, version)},
    {AS_INTEGER(struct edid_cvt_support, max_width), .optional = true},
    {AS_TEXTS(struct edid_cvt_support, aspect_ratios)},
    {AS_TEXT(struct edid_cvt_support, preferred_aspect_ratio)},
    {AS_TEXTS(struct edid_cvt_support, blanking)},
    {AS_TEXTS(struct edid_cvt_support, scaling)},
    {AS_INTEGER(struct edid_cvt_support, preferred_rate_hz)},
    {0},
};
static const struct shape edid_cvt_support_shape = {SHAPE_OF(edid_cvt_support)};

static const struct field edid_range_limits_fields[] = {
    {AS_INTEGER(struct edid_range_limits, min_vertical_hz)},
    {AS_INTEGER(struct edid_range_limits, max_vertical_hz)},
    {AS_INTEGER(struct edid_range_limits, min_horizontal_khz)},
    {AS_INTEGER(struct edid_range_limits, max_horizontal_khz)},
    {AS_INTEGER(struct edid_range_limits, max_pixel_clock_khz), .optional = true},
    {AS_TEXT(struct edid_range_limits, formula)},
    {AS_POINTER(struct edid_range_limits, secondary_gtf, edid_secondary_gtf)},
    {AS_POINTER(struct edid_range_limits, cvt, edid_cvt_support)},
    {0},
};
static const struct shape edid_range_limits_shape = {SHAPE_OF(edid_range_limits), .omits_absent = true};

static const struct field edid_white_point_fields[] = {
    {AS_INTEGER(struct edid_white_point, index)},
    {AS_NUMBER(struct edid_white_point, x)},
    {AS_NUMBER(struct edid_white_point, y)},
    {AS_NUMBER(struct edid_white_point, gamma), .optional = true},
    {0},
};
static const struct shape edid_white_point_shape = {SHAPE_OF(edid_white_point)};

static const struct field edid_colour_management_fields[] = {
    {AS_INTEGER(struct edid_colour_management, version)}, {AS_NUMBER(struct edid_colour_management, red_a3)},
    {AS_NUMBER(struct edid_colour_management, red_a2)},   {AS_NUMBER(struct edid_colour_management, green_a3)},
    {AS_NUMBER(struct edid_colour_management, green_a2)}, {AS_NUMBER(struct edid_colour_management, blue_a3)},
    {AS_NUMBER(struct edid_colour_management, blue_a2)},  {0},
};
static const struct shape edid_colour_management_shape = {SHAPE_OF(edid_colour_management)};

static const struct field edid_descriptor_fields[] = {
    {AS_CHOICE(struct edid_descriptor, kind, edid_descriptor_kind_names)},
    {AS_INTEGER(struct edid_descriptor, offset)},
    {AS_INTEGER(struct edid_descriptor, tag), .optional = true},
    {AS_TEXT(struct edid_descriptor, hex), .doc = "All 18 bytes."},
    {AS_TEXT(struct edid_descriptor, text), .optional = true},
    {AS_POINTER(struct edid_descriptor, timing, edid_timing)},
    {AS_POINTER(struct edid_descriptor, range_limits, edid_range_limits)},
    {AS_POINTER(struct edid_descriptor, colour_management, edid_colour_management)},
    {AS_LIST(struct edid_descriptor, white_points, edid_white_point), .optional = true},
    {AS_LIST(struct edid_descriptor, modes, edid_mode_name), .optional = true},
    {0},
};
static const struct shape edid_descriptor_shape = {SHAPE_OF(edid_descriptor), .omits_absent = true};

static const struct field edid_chromaticity_fields[] = {
    {AS_NUMBER(struct edid_chromaticity, red_x)},
    {AS_NUMBER(struct edid_chromaticity, red_y)},
    {AS_NUMBER(struct edid_chromaticity, green_x)},
    {AS_NUMBER(struct edid_chromaticity, green_y)},
    {AS_NUMBER(struct edid_chromaticity, blue_x)},
    {AS_NUMBER(struct edid_chromaticity, blue_y)},
    {AS_NUMBER(struct edid_chromaticity, white_x)},
    {AS_NUMBER(struct edid_chromaticity, white_y)},
    {0},
};
static const struct shape edid_chromaticity_shape = {SHAPE_OF(edid_chromaticity)};

static const struct field edid_input_fields[] = {
    {AS_BOOLEAN(struct edid_input, digital)},
    {AS_INTEGER(struct edid_input, bits_per_colour), .optional = true},
    {AS_TEXT(struct edid_input, interface), .optional = true},
    {AS_TEXT(struct edid_input, signal_level), .optional = true},
    {AS_TEXTS(struct edid_input, options)},
    {0},
};
static const struct shape edid_input_shape = {SHAPE_OF(edid_input)};

static const struct field edid_features_fields[] = {
    {AS_TEXTS(struct edid_features, power_states)},
    {AS_TEXT(struct edid_features, colour)},
    {AS_BOOLEAN(struct edid_features, srgb)},
    {AS_BOOLEAN(struct edid_features, preferred_is_native)},
    {AS_BOOLEAN(struct edid_features, continuous_frequency)},
    {0},
};
static const struct shape edid_features_shape = {SHAPE_OF(edid_features)};

static const struct field edid_extension_fields[] = {
    {AS_INTEGER(struct edid_extension, offset)}, {AS_INTEGER(struct edid_extension, tag)},
    {AS_TEXT(struct edid_extension, name)},      {AS_BOOLEAN(struct edid_extension, checksum_ok)},
    {AS_TEXT(struct edid_extension, hex)},       {0},
};
static const struct shape edid_extension_shape = {SHAPE_OF(edid_extension)};

static const struct field edid_fields[] = {
    {AS_TEXT(struct edid, vendor)},
    {AS_INTEGER(struct edid, product_code)},
    {AS_INTEGER(struct edid, serial)},
    {AS_INTEGER(struct edid, week), .doc = "0 when unset; 255 when the year is a model year."},
    {AS_INTEGER(struct edid, year)},
    {AS_TEXT(struct edid, version)},
    {AS_STRUCT(struct edid, input, edid_input)},
    {AS_INTEGER(struct edid, width_cm), .optional = true},
    {AS_INTEGER(struct edid, height_cm), .optional = true},
    {AS_NUMBER(struct edid, aspect_ratio), .optional = true,
     .doc = "Width by height, where the image gives it instead of a size."},
    {AS_NUMBER(struct edid, gamma), .optional = true},
    {AS_STRUCT(struct edid, features, edid_features)},
    {AS_STRUCT(struct edid, chromaticity, edid_chromaticity)},
    {AS_LIST(struct edid, established_timings, edid_mode_name)},
    {AS_INTEGER(struct edid, manufacturer_timings)},
    {AS_LIST(struct edid, standard_timings, edid_mode_name)},
    {AS_POINTER(struct edid, preferred, edid_timing), .doc = "The first detailed timing."},
    {AS_LIST(struct edid, descriptors, edid_descriptor)},
    {AS_INTEGER(struct edid, extension_count), .doc = "As declared."},
    {AS_LIST(struct edid, extensions, edid_extension)},
    {AS_INTEGER(struct edid, checksum)},
    {AS_LIST(struct edid, findings, finding)},
    {0},
};
const struct shape edid_shape = {SHAPE_OF(edid)};

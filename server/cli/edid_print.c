/* A decoded EDID, for a person. */
#include "cli/edid.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LABEL_COLUMNS = 24, LINE_COLUMNS = 100 };

__attribute__((format(printf, 2, 3))) static void print_row(const char *label, const char *format, ...)
{
    va_list arguments;

    printf("%-*s", LABEL_COLUMNS, label);
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
}

/* Wrapped; nothing for an empty list. */
static void print_list(const char *label, text_list items)
{
    size_t column = LINE_COLUMNS;

    for (size_t i = 0; i < items.count; i++) {
        if (column + strlen(items.items[i]) + 2 > LINE_COLUMNS)
            column = (size_t)printf("%s%-*s", i ? "\n" : "", LABEL_COLUMNS - 1, i ? "" : label);
        column += (size_t)printf(" %s%c", items.items[i], i + 1 < items.count ? ',' : '\n');
    }
}

static void print_modes(struct arena *arena, const char *label, edid_mode_name_list modes)
{
    text_list names = {0};

    LIST_EACH (mode, modes)
        *LIST_ADD(arena, names) = edid_mode_text(arena, mode);
    print_list(label, names);
}

static void print_axis(const char *label, int64_t blank, int64_t front, int64_t sync, int64_t back, int64_t border,
                       const char *polarity)
{
    print_row(label,
              "blanking %" PRId64 " (front %" PRId64 ", sync %" PRId64 ", back %" PRId64 "), border %" PRId64 "%s%s",
              blank, front, sync, back, border, polarity ? ", " : "", polarity ? polarity : "");
}

static void print_timing(const char *label, const struct edid_timing *timing)
{
    print_row(label, "%" PRId64 " x %" PRId64 "%s at %.2f Hz, %.2f MHz, %" PRId64 " x %" PRId64 " mm", timing->width,
              timing->height, timing->interlaced ? " interlaced" : "",
              isnan(timing->frame_rate_hz) ? 0 : timing->frame_rate_hz, (double)timing->pixel_clock_khz / 1000,
              timing->width_mm, timing->height_mm);
    print_axis("  horizontal", timing->h_blank, timing->h_front_porch, timing->h_sync, timing->h_back_porch,
               timing->h_border, timing->h_polarity);
    print_axis("  vertical", timing->v_blank, timing->v_front_porch, timing->v_sync, timing->v_back_porch,
               timing->v_border, timing->v_polarity);
    print_row("  sync", "%s", timing->sync);
    if (timing->stereo)
        print_row("  stereo", "%s", timing->stereo);
}

static void print_range_limits(const char *label, const struct edid_range_limits *limits)
{
    const struct edid_secondary_gtf *curve = limits->secondary_gtf;
    const struct edid_cvt_support *cvt = limits->cvt;

    print_row(label, "%" PRId64 " to %" PRId64 " Hz, %" PRId64 " to %" PRId64 " kHz, formula: %s",
              limits->min_vertical_hz, limits->max_vertical_hz, limits->min_horizontal_khz, limits->max_horizontal_khz,
              limits->formula);
    if (limits->max_pixel_clock_khz != NO_INTEGER)
        print_row("  pixel clock", "up to %g MHz", (double)limits->max_pixel_clock_khz / 1000);
    if (curve)
        print_row("  curve", "from %" PRId64 " kHz: C %g, M %" PRId64 ", K %" PRId64 ", J %g", curve->start_khz,
                  curve->c, curve->m, curve->k, curve->j);
    if (!cvt)
        return;
    print_row("  CVT", "version %s, preferring %s at %" PRId64 " Hz", cvt->version, cvt->preferred_aspect_ratio,
              cvt->preferred_rate_hz);
    if (cvt->max_width != NO_INTEGER)
        print_row("  width", "up to %" PRId64, cvt->max_width);
    print_list("  aspect ratios", cvt->aspect_ratios);
    print_list("  blanking", cvt->blanking);
    print_list("  scaling", cvt->scaling);
}

static void print_descriptor(struct arena *arena, const struct edid *edid, const struct edid_descriptor *descriptor)
{
    static const char *const labels[] = {
        [DESCRIPTOR_TIMING] = "Timing",
        [DESCRIPTOR_SERIAL_TEXT] = "Serial text",
        [DESCRIPTOR_TEXT] = "Text",
        [DESCRIPTOR_NAME] = "Name",
        [DESCRIPTOR_RANGE_LIMITS] = "Range limits",
        [DESCRIPTOR_COLOUR_POINT] = "White point",
        [DESCRIPTOR_STANDARD_TIMINGS] = "More standard timings",
        [DESCRIPTOR_COLOUR_MANAGEMENT] = "Colour management",
        [DESCRIPTOR_CVT_CODES] = "CVT timings",
        [DESCRIPTOR_ESTABLISHED_TIMINGS] = "Established timings 3",
        [DESCRIPTOR_DUMMY] = "Unused descriptor",
        [DESCRIPTOR_MANUFACTURER] = "Manufacturer's data",
        [DESCRIPTOR_UNKNOWN] = "Unknown descriptor",
    };
    const char *label = labels[descriptor->kind];
    const struct edid_colour_management *colour = descriptor->colour_management;

    if (descriptor->timing)
        print_timing(descriptor->timing == edid->preferred ? "Preferred timing" : label, descriptor->timing);
    else if (descriptor->text)
        print_row(label, "\"%s\"", descriptor->text);
    else if (descriptor->range_limits)
        print_range_limits(label, descriptor->range_limits);
    else if (descriptor->modes.count)
        print_modes(arena, label, descriptor->modes);
    else if (colour)
        print_row(label, "a3 and a2: red %g %g, green %g %g, blue %g %g", colour->red_a3, colour->red_a2,
                  colour->green_a3, colour->green_a2, colour->blue_a3, colour->blue_a2);
    else if (descriptor->white_points.count == 0)
        print_row(label, "%s", descriptor->hex);
    LIST_EACH (point, descriptor->white_points)
        print_row(label, "%" PRId64 ": (%.3f, %.3f)%s", point->index, point->x, point->y,
                  isnan(point->gamma) ? "" : arena_format(arena, ", gamma %.2f", point->gamma));
}

static void print_identity(const struct edid *edid)
{
    print_row("Product", "%s %04" PRIX64 " (%" PRId64 ")", edid->vendor, (uint64_t)edid->product_code,
              edid->product_code);
    print_row("Serial number", "%" PRId64 "%s", edid->serial, edid->serial ? "" : " (not set)");
    if (edid->week == 0 || edid->week == UINT8_MAX)
        print_row(edid->week ? "Model year" : "Made", "%" PRId64, edid->year);
    else
        print_row("Made", "week %" PRId64 " of %" PRId64, edid->week, edid->year);
}

static void print_input_and_features(struct arena *arena, const struct edid *edid)
{
    text_list input = {0}, features = {0};

    *LIST_ADD(arena, input) = edid->input.digital ? "digital" : "analogue";
    if (edid->input.interface || edid->input.signal_level)
        *LIST_ADD(arena, input) = edid->input.digital ? edid->input.interface : edid->input.signal_level;
    if (edid->input.bits_per_colour != NO_INTEGER)
        *LIST_ADD(arena, input) = arena_format(arena, "%" PRId64 " bits a colour", edid->input.bits_per_colour);
    LIST_EACH (option, edid->input.options)
        *LIST_ADD(arena, input) = *option;
    print_list("Input", input);

    *LIST_ADD(arena, features) = edid->features.colour;
    if (edid->features.srgb)
        *LIST_ADD(arena, features) = "sRGB";
    if (edid->features.preferred_is_native)
        *LIST_ADD(arena, features) = "native timing first";
    if (edid->features.continuous_frequency)
        *LIST_ADD(arena, features) = "continuous frequency";
    print_list("Features", features);
    print_list("Power states", edid->features.power_states);
}

void print_edid(struct arena *arena, const struct edid *edid)
{
    const struct edid_chromaticity *c = &edid->chromaticity;

    print_identity(edid);
    print_input_and_features(arena, edid);
    if (edid->width_cm != NO_INTEGER)
        print_row("Screen", "%" PRId64 " x %" PRId64 " cm", edid->width_cm, edid->height_cm);
    if (!isnan(edid->aspect_ratio))
        print_row("Aspect ratio", "%.2f", edid->aspect_ratio);
    if (!isnan(edid->gamma))
        print_row("Gamma", "%.2f", edid->gamma);
    print_row("Primaries", "red (%.3f, %.3f), green (%.3f, %.3f), blue (%.3f, %.3f)", c->red_x, c->red_y, c->green_x,
              c->green_y, c->blue_x, c->blue_y);
    print_row("White", "(%.3f, %.3f)", c->white_x, c->white_y);
    print_modes(arena, "Established timings", edid->established_timings);
    if (edid->manufacturer_timings)
        print_row("Manufacturer's timings", "0x%02" PRIX64, (uint64_t)edid->manufacturer_timings);
    print_modes(arena, "Standard timings", edid->standard_timings);
    LIST_EACH (descriptor, edid->descriptors)
        print_descriptor(arena, edid, descriptor);
    LIST_EACH (extension, edid->extensions)
        print_row("Extension", "%s (tag 0x%02" PRIX64 "), checksum %s", extension->name, (uint64_t)extension->tag,
                  extension->checksum_ok ? "right" : "wrong");
    print_row("Checksum", "0x%02" PRIX64, (uint64_t)edid->checksum);
}

void print_findings(finding_list findings)
{
    for (enum severity severity = SEVERITY_ERROR; severity <= SEVERITY_NOTE; severity++)
        LIST_EACH (finding, findings)
            if (finding->severity == severity)
                printf("%-8s byte %-4" PRId64 " %s: %s\n", choice_name(severity_names, severity), finding->offset,
                       finding->code, finding->message);
}

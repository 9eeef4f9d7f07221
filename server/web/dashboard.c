#include "web/dashboard.h"

#include "common/embedded.h"

#include <string.h>

#define SCRIPT_TYPE "text/javascript; charset=utf-8"
#define STYLES_TYPE "text/css; charset=utf-8"
#define ICON_TYPE "image/svg+xml"
#define FONT_TYPE "font/woff2"

/* Nothing from elsewhere and nothing inline; no text may become markup. */
#define POLICY                                                                                                         \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; "   \
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; "                \
    "trusted-types 'none'"

extern const struct embedded_file web_files[];

static const struct asset {
    const char *name, *media_type, *file, *gzipped_file;
} assets[] = {
    {"script.js", SCRIPT_TYPE, "script", "script-gzip"},
    {"styles.css", STYLES_TYPE, "styles", "styles-gzip"},
    {"icon.svg", ICON_TYPE, "icon"},
    {"font.woff2", FONT_TYPE, "font"},
};

static bool reply_file(struct request *request, const char *name)
{
    http_reply_header(request->arena, &request->reply, "Content-Security-Policy", POLICY);
    http_reply_header(request->arena, &request->reply, "Referrer-Policy", "same-origin");
    for (const struct embedded_file *file = web_files; file->name; file++)
        if (text_equal(file->name, name))
            return reply_bytes(request, (struct bytes){file->text, file->size});
    return problem_set(request->problem, PROBLEM_INTERNAL, "the dashboard's %s was not compiled in", name);
}

static bool show_page(struct request *request)
{
    return reply_file(request, "index");
}

static bool takes_gzip(const struct http_request *http)
{
    const char *accepted = http_header(http, "Accept-Encoding");
    const char *gzip = accepted ? strstr(accepted, "gzip") : NULL;

    return gzip && gzip[strlen("gzip")] != ';'; /* one with a weight may be a refusal, and plain always serves */
}

static bool show_asset(struct request *request)
{
    const char *name = request_path(request, "name");

    for (const struct asset *asset = assets; asset < assets + COUNT_OF(assets); asset++) {
        if (!text_equal(asset->name, name))
            continue;
        bool is_gzipped = asset->gzipped_file && takes_gzip(request->http);
        if (!reply_file(request, is_gzipped ? asset->gzipped_file : asset->file))
            return false;
        if (is_gzipped)
            http_reply_header(request->arena, &request->reply, "Content-Encoding", "gzip");
        request->reply.media_type = asset->media_type;
        return true;
    }
    return problem_set(request->problem, PROBLEM_NOT_FOUND, "the dashboard has no file %s", text_quote(name).text);
}

static const char *const other_asset_types[] = {STYLES_TYPE, ICON_TYPE, FONT_TYPE, NULL};

static const struct route routes[] = {
    {"GET", "/", .handle = show_page, "showDashboard", "Give the dashboard's page",
     .reply_type = "text/html; charset=utf-8", .is_public = true, .works_without_database = true},
    {"GET", "/assets/{name}", .handle = show_asset, "showAsset",
     "Give its script.js, styles.css, icon.svg or font.woff2", .reply_type = SCRIPT_TYPE,
     .other_reply_types = other_asset_types, .is_public = true, .works_without_database = true},
    {0},
};
const struct route_group dashboard_routes = {"Dashboard", routes};

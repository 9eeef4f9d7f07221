/* Files that the build compiles into the programs; see embed_files in CMakeLists.txt. */
#pragma once

#include <stddef.h>

/* Arrays of these are sorted by name and end with a zeroed entry. */
struct embedded_file {
    const char *name; /* without folder or extension */
    const char *text; /* followed by a NUL */
    size_t size;
};

/* Files that the build compiles into the programs; see embed_files in CMakeLists.txt. */
#pragma once

#include <stddef.h>

/* Arrays of these end with a zeroed entry. The files of one pattern are sorted by name. */
struct embedded_file {
    const char *name; /* without folder or extension */
    const char *text; /* followed by a NUL */
    size_t size;
};

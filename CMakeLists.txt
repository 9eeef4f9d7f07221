cmake_minimum_required(VERSION 3.25)
project(panelproof VERSION 0.1.0 LANGUAGES C)

option(PANELPROOF_TESTS "Build the tests, and everything with ASan and UBSan" OFF)
option(PANELPROOF_FUZZ "Build the libFuzzer targets, and everything with ASan and UBSan; needs clang" OFF)

set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_C_FLAGS_RELEASE "-O2 -g -D_FORTIFY_SOURCE=2")

add_compile_definitions(_GNU_SOURCE PANELPROOF_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes -Wvla
                    -Wno-missing-field-initializers -fstack-protector-strong)
add_link_options(LINKER:--as-needed)
if(PANELPROOF_TESTS OR PANELPROOF_FUZZ)
    set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
    add_compile_options(${sanitizers} -fno-omit-frame-pointer)
    add_link_options(${sanitizers})
endif()

if(PANELPROOF_FUZZ)
    # The arena asks for gcc's macro, which clang 14 does not set.
    add_compile_options(-fsanitize=fuzzer-no-link -D__SANITIZE_ADDRESS__)
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(cjson REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(curl REQUIRED IMPORTED_TARGET libcurl)
pkg_check_modules(glib REQUIRED IMPORTED_TARGET glib-2.0)
pkg_check_modules(gnutls REQUIRED IMPORTED_TARGET gnutls)
pkg_check_modules(gsl REQUIRED IMPORTED_TARGET gsl)
pkg_check_modules(microhttpd REQUIRED IMPORTED_TARGET libmicrohttpd)
pkg_check_modules(modbus REQUIRED IMPORTED_TARGET libmodbus)
pkg_check_modules(pangocairo REQUIRED IMPORTED_TARGET pangocairo)
pkg_check_modules(png REQUIRED IMPORTED_TARGET libpng)
pkg_check_modules(pq REQUIRED IMPORTED_TARGET libpq)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)
pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET uchardet)
pkg_check_modules(zlib REQUIRED IMPORTED_TARGET zlib)
find_library(CSV_LIBRARY csv REQUIRED)
find_library(I2C_LIBRARY i2c REQUIRED)
find_library(ZINT_LIBRARY zint REQUIRED) # it ships no pkg-config file

# Makes a library of the .c files in `folder`. Its headers are found, as "name/file.h", only by the targets that link
# it, so an include against the direction of the architecture fails the build.
function(add_folder name folder)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "USES;LIBRARIES")
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
    list(FILTER sources EXCLUDE REGEX "/main\\.c$")
    set(headers ${PROJECT_BINARY_DIR}/include/panelproof/${name})
    file(MAKE_DIRECTORY ${headers})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${headers}/${name} SYMBOLIC)
    add_library(${name} STATIC ${sources})
    target_include_directories(${name} PUBLIC ${headers})
    target_link_libraries(${name} PUBLIC ${arg_USES} PRIVATE ${arg_LIBRARIES})
endfunction()

# Compiles the files that match `pattern`, and any that follow it, into `target`, as `const struct embedded_file symbol[]`.
function(embed_files target symbol pattern)
    file(GLOB files CONFIGURE_DEPENDS ${pattern})
    list(APPEND files ${ARGN})
    set(output ${PROJECT_BINARY_DIR}/embedded/${symbol}.c)
    add_custom_command(
        OUTPUT ${output}
        COMMAND ${CMAKE_COMMAND} -DSYMBOL=${symbol} "-DFILES=${files}" -DOUTPUT=${output}
                -P ${PROJECT_SOURCE_DIR}/common/embed.cmake
        DEPENDS ${files} common/embed.cmake
        VERBATIM)
    target_sources(${target} PRIVATE ${output})
endfunction()

add_folder(common common USES PkgConfig::cjson m Threads::Threads
           LIBRARIES PkgConfig::glib PkgConfig::uchardet ${CSV_LIBRARY})
add_folder(edid common/edid USES common)
add_folder(printer label/printer USES common)
add_folder(label label USES common LIBRARIES PkgConfig::pangocairo PkgConfig::png PkgConfig::zlib ${ZINT_LIBRARY})
add_folder(schedules schedules USES common)
add_folder(stats server/stats USES common LIBRARIES PkgConfig::gsl)
add_folder(http server/http USES common LIBRARIES PkgConfig::microhttpd PkgConfig::gnutls)
add_folder(db server/db USES common LIBRARIES PkgConfig::pq PkgConfig::sodium)
add_folder(backup server/backup USES db LIBRARIES PkgConfig::sodium PkgConfig::zlib)
add_folder(access server/access USES http db LIBRARIES PkgConfig::sodium)
add_folder(catalog server/catalog USES access edid)
add_folder(calendar server/calendar USES access)
add_folder(alerts server/alerts USES access LIBRARIES PkgConfig::curl PkgConfig::sodium)
add_folder(line server/line USES catalog calendar alerts)
add_folder(lab server/lab USES line)
add_folder(planning server/planning USES lab schedules)
add_folder(reliability server/reliability USES lab stats)
add_folder(shipping server/shipping USES line label printer)
add_folder(figures server/figures USES line stats)
add_folder(web server/web USES http)
add_folder(api server/api USES figures planning reliability shipping web LIBRARIES PkgConfig::sodium)
add_folder(cli server/cli USES api backup LIBRARIES PkgConfig::sodium)
add_folder(station station-client USES common edid printer
           LIBRARIES PkgConfig::curl PkgConfig::modbus PkgConfig::sodium ${I2C_LIBRARY})

embed_files(db migration_files migrations/*.sql)
embed_files(catalog model_files server/catalog/models/*.json)
embed_files(catalog edid_files server/catalog/edid/*.json)
embed_files(catalog route_files server/catalog/routes/default.json)
embed_files(catalog plan_files schedules/plans/*.json)
embed_files(label template_files label/templates/*.json)
embed_files(station register_map_files station-client/register-maps/*.json)

# The dashboard's bundle, plain and gzipped. `make` has run `npm ci` in server/web.
set(bundle_folder ${PROJECT_BINARY_DIR}/web)
set(bundle script.js styles.css font.woff2 script-gzip.gz styles-gzip.gz)
list(TRANSFORM bundle PREPEND ${bundle_folder}/)
file(GLOB_RECURSE web_sources CONFIGURE_DEPENDS server/web/src/*)
list(FILTER web_sources EXCLUDE REGEX "\\.d\\.ts$")
add_custom_command(OUTPUT ${bundle} COMMAND node bundle.js ${bundle_folder}
                   DEPENDS ${web_sources} server/web/bundle.js server/web/package-lock.json
                   WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/server/web VERBATIM)
embed_files(web web_files server/web/public/* ${bundle})

add_executable(panelproof server/main.c)
target_link_libraries(panelproof PRIVATE cli)
add_executable(panelproof-station station-client/main.c)
target_link_libraries(panelproof-station PRIVATE station)
if(NOT PANELPROOF_TESTS AND NOT PANELPROOF_FUZZ)
    include(common/package/package.cmake)
endif()

# The benchmarks' own programs, which `make bench` builds.
add_custom_target(bench-programs)
file(GLOB bench_sources CONFIGURE_DEPENDS tests/bench/*.c)
foreach(source IN LISTS bench_sources)
    cmake_path(GET source STEM name)
    add_executable(bench-${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(bench-${name} PRIVATE api station PkgConfig::gsl)
    add_dependencies(bench-programs bench-${name})
endforeach()

# Without libFuzzer, its targets are only compiled, which keeps them up to date and lets clang-tidy see them.
file(GLOB fuzz_sources CONFIGURE_DEPENDS tests/fuzz/*.c)
if(PANELPROOF_FUZZ)
    foreach(source IN LISTS fuzz_sources)
        cmake_path(GET source STEM name)
        add_executable(fuzz-${name} ${source})
        target_link_libraries(fuzz-${name} PRIVATE api backup station -fsanitize=fuzzer)
    endforeach()
elseif(PANELPROOF_TESTS)
    add_library(fuzz-targets OBJECT ${fuzz_sources})
    target_link_libraries(fuzz-targets PRIVATE api backup station)
endif()

# The modelled EEPROM, for LD_PRELOAD. It is loaded ahead of the sanitizers' runtime, and so is built without them.
add_library(i2c-model MODULE EXCLUDE_FROM_ALL tests/i2c-model/adapter.c tests/i2c-model/chip.c tests/i2c-model/paths.c)
target_compile_options(i2c-model PRIVATE -fno-sanitize=all)
target_link_options(i2c-model PRIVATE -fno-sanitize=all)
add_dependencies(bench-programs i2c-model)

if(PANELPROOF_TESTS)
    # The modelled full disk, for LD_PRELOAD into PostgreSQL, which has no sanitizers.
    add_library(full-disk MODULE tests/full-disk/writes.c)
    target_compile_options(full-disk PRIVATE -fno-sanitize=all)
    target_link_options(full-disk PRIVATE -fno-sanitize=all)

    pkg_check_modules(cunit REQUIRED IMPORTED_TARGET cunit)
    add_folder(support tests/support USES api PkgConfig::cunit PkgConfig::curl PkgConfig::modbus PkgConfig::pq)
    target_compile_definitions(support PUBLIC BUILD_DIR="${PROJECT_BINARY_DIR}" SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    file(GLOB tests CONFIGURE_DEPENDS tests/unit/*.c tests/api/*.c tests/faults/*.c)
    add_executable(panelproof-tests tests/support/main.c ${tests})
    target_link_libraries(panelproof-tests PRIVATE support backup station PkgConfig::glib PkgConfig::png)
    add_custom_command(OUTPUT promtool COMMAND ${PROJECT_SOURCE_DIR}/tests/promtool.sh promtool VERBATIM)
    add_custom_target(tools DEPENDS promtool)
    add_dependencies(panelproof-tests panelproof panelproof-station i2c-model full-disk tools)
endif()

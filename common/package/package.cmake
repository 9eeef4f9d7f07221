# What `cmake --install` installs, and the Debian package that CPack makes of each component.
include(GNUInstallDirs)

set(shared_sources ${CMAKE_CURRENT_LIST_DIR})
set(generated ${PROJECT_BINARY_DIR}/package)
set(maintainer "The Panelproof maintainers <maintainers@panelproof.invalid>")

string(TIMESTAMP today "%a, %d %b %Y 00:00:00 +0000" UTC)
file(CONFIGURE OUTPUT ${generated}/changelog CONTENT
     "panelproof (${PROJECT_VERSION}) stable; urgency=medium\n\n  * Release ${PROJECT_VERSION}.\n\n -- ${maintainer}  ${today}\n")

# Makes the file `name` of what `command` prints, and installs it. DEPENDS names its inputs; the rest is for install().
function(install_output name command)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "COMPONENT" "DEPENDS")
    set(output ${generated}/${arg_COMPONENT}/${name})
    file(MAKE_DIRECTORY ${generated}/${arg_COMPONENT})
    add_custom_command(OUTPUT ${output} COMMAND ${command} > ${output} DEPENDS ${arg_DEPENDS} VERBATIM)
    add_custom_target(${arg_COMPONENT}-${name} ALL DEPENDS ${output})
    install(FILES ${output} COMPONENT ${arg_COMPONENT} ${arg_UNPARSED_ARGUMENTS})
endfunction()

# Installs `program` as `component`, with what `folder`/package/ holds for it. Its settings are the file `settings` there.
function(install_program component program folder settings)
    set(sources ${PROJECT_SOURCE_DIR}/${folder}/package)
    set(documents ${CMAKE_INSTALL_DATADIR}/doc/${program})
    file(GLOB units CONFIGURE_DEPENDS ${sources}/*.service ${sources}/*.timer)

    target_link_options(${program} PRIVATE LINKER:-z,relro,-z,now)
    install(TARGETS ${program} COMPONENT ${component})
    install(FILES ${units} DESTINATION lib/systemd/system COMPONENT ${component})
    install(FILES ${sources}/sysusers.conf RENAME ${program}.conf DESTINATION lib/sysusers.d COMPONENT ${component})
    install(FILES README.md DESTINATION ${documents} COMPONENT ${component})
    install(DIRECTORY docs DESTINATION ${documents} COMPONENT ${component} PATTERN demo EXCLUDE)

    # `cmake --install` would overwrite settings, so only a package puts them in /etc.
    install(FILES ${sources}/${settings} DESTINATION ${documents}/examples COMPONENT ${component})
    install(FILES ${sources}/${settings} DESTINATION /etc/panelproof COMPONENT ${component} EXCLUDE_FROM_ALL)

    install_output(${program}.1.gz "${shared_sources}/manual-page.sh;$<TARGET_FILE:${program}>;${sources}/manual-end.roff"
                   DEPENDS ${program} ${shared_sources}/manual-page.sh ${shared_sources}/manual-page.awk
                           ${sources}/manual-end.roff
                   COMPONENT ${component} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install_output(changelog.gz "gzip;-9nc;${generated}/changelog" DEPENDS ${generated}/changelog
                   COMPONENT ${component} DESTINATION ${documents})

    string(TOUPPER CPACK_DEBIAN_${component} package)
    set(${package}_PACKAGE_NAME ${program} PARENT_SCOPE)
    set(${package}_PACKAGE_CONTROL_EXTRA ${sources}/conffiles ${sources}/postinst ${sources}/prerm ${sources}/postrm
        PARENT_SCOPE)
endfunction()

set(sysusers "systemd | systemd-standalone-sysusers | systemd-sysusers")

install_program(server panelproof server server.env)
install(PROGRAMS server/package/panelproof-admin TYPE SBIN COMPONENT server)
install_output(panelproof-admin.8.gz "gzip;-9nc;${PROJECT_SOURCE_DIR}/server/package/panelproof-admin.8"
               DEPENDS server/package/panelproof-admin.8 COMPONENT server DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)
install_output(copyright ${PROJECT_SOURCE_DIR}/server/package/copyright.sh
               DEPENDS server/package/copyright.sh server/web/package-lock.json LICENSE
               COMPONENT server DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/panelproof)
set(CPACK_DEBIAN_SERVER_PACKAGE_DEPENDS
    "postgresql-15, fonts-dejavu-core, fonts-wqy-microhei, tzdata, init-system-helpers (>= 1.65), ${sysusers}")
list(APPEND CPACK_DEBIAN_SERVER_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/server/package/triggers)
set(CPACK_DEBIAN_SERVER_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_SERVER_DESCRIPTION "reliability and line management for LCD panel factories
The server keeps each panel's history, plans and records the lab's tests,
judges MTBF and lamp-life claims and prints labels. It has a dashboard, and
runs a PostgreSQL cluster of its own or uses an existing database.")

install_program(station panelproof-station station-client station.conf)
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/panelproof-station COMPONENT station)
set(CPACK_DEBIAN_STATION_PACKAGE_DEPENDS "init-system-helpers (>= 1.65), ${sysusers}")
set(CPACK_DEBIAN_STATION_PACKAGE_RECOMMENDS "ca-certificates, i2c-tools")
set(CPACK_DEBIAN_STATION_DESCRIPTION "station client for Panelproof, the LCD panel factory system
It records scans, measurements and chamber readings, programs EDIDs and drives
a label printer. Records wait in a spool while the server is away.")

set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT ${maintainer})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)

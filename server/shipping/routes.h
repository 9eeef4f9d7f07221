/* The routes of labels, printing and packing. */
#pragma once

#include "http/route.h"

extern const struct route_group terms_routes, serial_routes, label_routes, printer_routes, print_routes, packing_routes,
    shipment_routes, packing_list_routes, lookup_routes;

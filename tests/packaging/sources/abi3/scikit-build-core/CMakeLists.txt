cmake_minimum_required(VERSION 3.26)
project(measure LANGUAGES C)

find_package(Python REQUIRED COMPONENTS Interpreter Development.SABIModule)
find_package(slotshim CONFIG REQUIRED)

Python_add_library(measure MODULE USE_SABI 3.8 WITH_SOABI measure.c)
target_link_libraries(measure PRIVATE slotshim::slotshim)
install(TARGETS measure LIBRARY DESTINATION .)

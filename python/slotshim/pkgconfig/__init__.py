"""The folder of slotshim.pc. It is a package because a pkg_config entry point must name one."""

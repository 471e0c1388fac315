project('measure', 'c', meson_version: '>=1.3')

py = import('python').find_installation(pure: false)
slotshim = run_command(py, '-m', 'slotshim', '--includedir', '--static-library',
  check: true).stdout().splitlines()

py.extension_module('measure', 'measure.c',
  c_args: '-I' + slotshim[0], link_args: slotshim[1],
  limited_api: '3.8',
  install: true,
)

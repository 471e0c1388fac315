project('measure', 'c', meson_version: '>=1.3')

py = import('python').find_installation(pure: false)
slotshim = run_command(py, '-m', 'slotshim', '--includedir', '--static-library', '--link-args',
  check: true).stdout().splitlines()

py.extension_module('measure', 'measure.c',
  c_args: '-I' + slotshim[0], link_args: [slotshim[1], slotshim[2].split()],
  limited_api: '3.8',
  install: true,
)

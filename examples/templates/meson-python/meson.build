project('measure', 'c', meson_version: '>=1.3')

py = import('python').find_installation(pure: false)
slotshim = run_command(py, '-m', 'slotshim', '--includedir', '--static-library', '--link-args',
  check: true).stdout().splitlines()

py.extension_module('measure', 'measure.c',
  c_args: ['-I' + slotshim[0], '-DSLOTSHIM_TARGET_ABI3T=0x03080000'],
  link_args: [slotshim[1], slotshim[2].split()],
  # On Windows this links python3.lib or python3t.lib, not the library of one version.
  limited_api: host_machine.system() == 'windows' ? '3.8' : '',
  install: true,
)

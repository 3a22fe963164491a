name: hubd
version: ${VERSION}
arch: ${ARCH}
section: science
maintainer: The hubd authors
license: MIT
description: |
  Designs hub-and-spoke networks
  Drop a TOML job in a directory, and hubd chooses the hubs, assigns the other places and counts the vehicles.
depends:
  - systemd | systemd-standalone-sysusers | systemd-sysusers
  - init-system-helpers (>= 1.52)
contents:
  - { src: dist/root/usr, dst: /usr, type: tree }
  - { src: configs/hubd.toml, dst: /etc/hubd/hubd.toml, type: config|noreplace, file_info: { mode: 0644 } }
scripts:
  preinstall: packaging/preinst
  postinstall: packaging/postinst
  preremove: packaging/prerm
  postremove: packaging/postrm

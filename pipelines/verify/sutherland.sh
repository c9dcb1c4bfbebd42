# shellcheck shell=bash
# Order q + 1 on a manufactured flow whose viscosity follows Sutherland's law.

full_order sutherland "$(formulas sutherland.ini initial)" \
  "$(size '1:16,24,36 2:16,24,32 3:12,16,20 4:8,12,16' 1:16,24)" sutherland.ini

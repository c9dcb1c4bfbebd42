#!/usr/bin/env bats
# The checks of `make validate`, at their small sizes.

load helpers
load verify

setup() {
  full_size
  enter_scratch
  export SUITE=validate
}

@test "no benchmark sets a key of [scheme] or [adapt] but the degree" {
  awk 'FNR == 1 { section = "" } /^\[/ { section = $1; next } section ~ /scheme|adapt/ && NF { print $1 }' \
    "$ROOT"/data/validate/*.ini | sort -u >keys
  grep -Eoh '(scheme|adapt)\.\w+' "$ROOT"/pipelines/validate/*.sh | sort -u >>keys
  [[ $(xargs <keys) == 'degree scheme.degree' ]]
}

@test "the cavity has Ghia's velocity" {
  passes cavity
}

@test "a cylinder at Re 40 has its drag and no lift" {
  passes cylinder-40
}

@test "a cylinder at Re 100 sheds vortices at the right rate" {
  passes cylinder-100
}

@test "the viscous shock tube's vortex rises" {
  passes viscous-tube
}

@test "a vortex decays at Mach 0.3 and 0.03" {
  passes taylor-green
}

@test "a flat plate has Blasius's friction" {
  passes plate
}

@test "a higher degree helps on Shu and Osher's problem" {
  passes shu-osher
}

@test "Sedov's blast has its energy and its radius" {
  passes sedov
}

@test "Noh's cold gas is right on both sides of the shock" {
  passes noh
}

@test "the double Mach reflection is self-similar" {
  passes double-mach
}

@test "a bow shock at Mach 10 stands where it should" {
  passes hypersonic
}

@test "a cylinder in a channel has Schäfer and Turek's forces" {
  passes channel
}

@test "a laminar aerofoil has its drag and its separation" {
  passes laminar
}

@test "a transonic aerofoil has its lift and its drag" {
  passes transonic
}

@test "a heated cavity of air has de Vahl Davis's Nusselt numbers" {
  passes heated-cavity
}

@test "the bubbles behind a step end where Gartling's do" {
  passes backward-step
}

@test "a slow aerofoil has the lift of potential flow, and no drag" {
  passes slow-aerofoil
}

@test "steady flows converge by ten orders, and stay put" {
  passes residuals
}

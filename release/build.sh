#!/usr/bin/env bash
# Builds the release archives, and for Linux the Debian packages, into dist/ or $DIST.
# Usage: release/build.sh [OS/ARCH...]
# It needs Go, tar and zip, and for the packages dpkg-deb.
set -euo pipefail
dist=$(mkdir -p "${DIST:-$(dirname "$0")/../dist}" && cd "$_" && pwd)
cd "$(dirname "$0")/.."

[ $# -gt 0 ] || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
programs=(./cmd/rtid ./cmd/gatewayd ./cmd/workbench)
export GOFLAGS=${GOFLAGS--trimpath} CGO_ENABLED=${CGO_ENABLED-0}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
umask 022

# The licences of the modules that are linked in must go with the programs.
# A package may have one of its own, in any folder up to its module's.
notices() {
  { echo "Go|$(go env GOROOT)|$(go env GOROOT)"
    go list -deps -f '{{$dir := .Dir}}{{with .Module}}{{if not .Main}}{{.Path}}|{{.Dir}}|{{$dir}}{{end}}{{end}}' "${programs[@]}"
  } | tr '\\' / |
    while IFS='|' read -r module root folder; do
      while [ "${#folder}" -ge "${#root}" ]; do
        echo "$module${folder#"$root"}|$folder"
        folder=${folder%/*}
      done
    done | LC_ALL=C sort -u |
    while IFS='|' read -r owner folder; do
      shopt -s nocaseglob
      for file in "$folder"/{licen[cs]e,notice,copying,patents,third_party_licenses*/}*; do
        if [ -f "$file" ] && [[ $file != *.go ]]; then printf '==== %s\n\n%s\n\n' "$owner" "$(cat "$file")"; fi
      done
    done
}

archive() {
  if [ "$GOOS" = windows ]; then
    (cd "$work" && zip -qr - "$name") >"$dist/$name.zip"
  else
    tar -C "$work" -czf "$dist/$name.tar.gz" "$name"
  fi
}

package() {
  local root=$work/deb-$GOARCH
  mkdir -p "$root"/{DEBIAN,usr/share/doc/tactus}
  mv "$work/$name/bin" "$root/usr/bin"
  mv "$work/$name"/* "$root/usr/share/doc/tactus"
  cp LICENSE "$root/usr/share/doc/tactus/copyright"
  cat >"$root/DEBIAN/control" <<CONTROL
Package: tactus
Version: ${version//-/\~}
Architecture: $GOARCH
Maintainer: The Tactus project <tactus-rti@users.noreply.github.com>
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Section: science
Priority: optional
Suggests: python3
Homepage: https://github.com/tactus-rti/tactus
Description: HLA run-time infrastructure, with a launcher and a modelling kit
 Tactus joins separate simulators into one federation and keeps their clocks
 in step. This package has rtid, gatewayd and workbench, and the manual.
CONTROL
  dpkg-deb --root-owner-group -Zgzip --build "$root" "$dist/tactus_${version}_$GOARCH.deb" >/dev/null
}

for target in "$@"; do
  if ! go tool dist list | grep -x -- "$target" >/dev/null; then
    echo "$target is no target; give one such as linux/amd64" >&2
    exit 2
  fi
  export GOOS=${target%/*} GOARCH=${target#*/}
  go build -ldflags='-s -w' -o "$work/bin/" "${programs[@]}"
  # Go takes the version from the tag or the commit.
  version=$(go version -m "$work"/bin/rtid* | awk '$1 == "mod" { sub(/^v/, "", $3); print ($3 ~ /^[0-9]/ ? $3 : "0.0.0") }')
  if [ "$version" = 0.0.0 ]; then
    echo "the programs will call their version (devel); build in a git clone, with no -buildvcs=false in GOFLAGS" >&2
  fi
  name=tactus-$version-$GOOS-$GOARCH
  mkdir -p "$work/$name/clients/python"
  mv "$work/bin" "$work/$name"
  cp -R LICENSE README.md docs "$work/$name"
  cp clients/python/*.py "$work/$name/clients/python"
  # These need no Go. The Python guide's federate has the rally's object model.
  mkdir -p "$work/$name"/examples/{tandem,rally}
  cp examples/rally/rally.xml "$work/$name/examples/rally"
  cp examples/tandem/*.{xml,yaml} "$work/$name/examples/tandem"
  notices >"$work/$name/THIRD-PARTY.txt"
  archive
  if [ "$GOOS" = linux ] && command -v dpkg-deb >/dev/null; then
    package
  elif [ "$GOOS" = linux ]; then
    echo "no Debian package is made, as dpkg-deb is missing" >&2
  fi
  unset GOOS GOARCH
  echo "$name"
done
cd "$dist"
$(command -v sha256sum || echo shasum -a 256) tactus[-_]"$version"[-_]* >SHA256SUMS

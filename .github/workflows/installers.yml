name: Installers
on: [push, workflow_dispatch]

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "3.11" }
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y xvfb libegl1 libgl1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0
      - if: runner.os == 'Windows'
        run: |
          choco install nsis -y
          "${env:ProgramFiles(x86)}\NSIS" >> $env:GITHUB_PATH
      - run: python packaging/bootstrap.py package
      - if: runner.os == 'Linux'
        run: sudo apt-get install -y ./dist/*.deb && xvfb-run rtpdesk self-test
      - if: runner.os == 'Windows'
        run: |
          Start-Process (Get-Item dist\*-setup.exe) -ArgumentList /S -Wait
          & "$env:LOCALAPPDATA\Programs\rtpdesk\rtpdesk.exe" self-test
      - if: runner.os == 'macOS'
        run: hdiutil attach dist/*.dmg -mountpoint mounted && mounted/rtpdesk.app/Contents/MacOS/rtpdesk self-test
      - uses: actions/upload-artifact@v4
        with:
          name: rtpdesk-${{ runner.os }}
          path: |
            dist/*.deb
            dist/*.tar.gz
            dist/*-setup.exe
            dist/*.dmg

name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-22.04]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      PYTHONIOENCODING: utf-8 # Not PYTHONUTF8, which would hide a file opened in the wrong encoding.
      VENV_PYTHON: ${{ startsWith(matrix.os, 'windows') && '.venv/Scripts/python' || '.venv/bin/python' }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements.lock

      - name: Test, lint, build and self-test
        if: runner.os == 'Linux'
        run: bash .ci/run

      - name: Build and self-test
        if: runner.os != 'Linux'
        run: |
          python run.py build
          $VENV_PYTHON -m tools.try_release bundle

      - name: Install from a wheel and from git
        if: runner.os == 'Linux'
        run: $VENV_PYTHON -m tools.try_release wheel git

      - name: Make the installer and try it
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          choco install innosetup --no-progress --yes
          & "${env:ProgramFiles(x86)}\Inno Setup 6\ISCC.exe" /Q packaging\horarium.iss
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          Start-Process (Get-Item dist\Horarium-*-setup.exe) -ArgumentList /VERYSILENT, /SUPPRESSMSGBOXES -Wait
          Get-Item HKCU:\Software\Classes\Horarium.Project\shell\open\command
          $program = "$env:LOCALAPPDATA\Programs\Horarium\horarium.exe"
          exit (Start-Process $program -ArgumentList --self-test -Wait -PassThru).ExitCode

      - name: Pack the folder, keeping its links and permissions
        if: runner.os != 'Windows'
        run: tar -czf "dist/Horarium-$RUNNER_OS.tar.gz" -C dist Horarium

      - uses: actions/upload-artifact@v4
        with:
          name: Horarium-${{ runner.os }}
          path: dist/Horarium-*
          if-no-files-found: error

      - name: Test
        if: runner.os != 'Linux'
        run: python run.py test

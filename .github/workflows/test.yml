# This workflow has not been run yet. Tests that need the data set or a Debian package skip here; .ci/run has both.
name: Test

on: [push, pull_request]

permissions:
  contents: read

env:
  LMADAPT_ALLOW_SKIPS: 'true'

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - name: Lint
        if: runner.os == 'Linux'
        run: dotnet dnx powershell ./build.ps1 Lint
      - name: Test on PowerShell 7
        run: dotnet dnx powershell ./build.ps1 Test
      - name: Test the engine on .NET Framework
        if: runner.os == 'Windows'
        run: dotnet dnx powershell ./build.ps1 Test -Suite Framework
      - name: Test the packages, on Windows also in Windows PowerShell 5.1
        run: dotnet dnx powershell ./build.ps1 Test -Suite Install
      - uses: actions/upload-artifact@v4
        if: runner.os == 'Linux'
        with:
          name: packages
          path: out/packages

"""install.bat and uninstall.bat, as a user double-clicks them."""

import shutil

from xlcalc import __version__

LISTED = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\xlcalc"
XLAM = "AppData/Roaming/Microsoft/Excel/XLSTART/xlcalc.xlam"


def test_it_speaks_japanese_checks_itself_and_points_excel_at_the_copy(windows, first_install):
    assert "インストールが終わりました" in first_install.text
    assert "要対応" not in first_install.text
    assert (windows.home / XLAM).is_file()
    settings = (windows.home / ".xlcalc/xlcalc.conf").read_bytes().decode("cp932")
    assert windows.name(windows.installed / "python/python.exe") in settings
    assert len(list(windows.home.rglob("xlcalc *.lnk"))) == 2
    launched = windows.run("cmd", "/c", r".\xlcalc.bat", "--version", folder=windows.installed / "python/bin")
    assert launched == (0, f"xlcalc {__version__}\n")


def test_from_inside_the_zip_it_says_to_unzip(windows, folder):
    done = windows.double_click(folder / shutil.copy(windows.unzipped / "install.bat", folder))
    assert (done.status, "すべて展開" in done.text) == (2, True)


def test_a_copy_in_use_is_left_running(windows, folder):
    (folder / "source.txt").write_text(windows.name(windows.unzipped), encoding="utf-8")
    status, said, answer = windows.trial("install_while_in_use", folder)
    assert (status, "使用中" in said, answer) == (2, True, 187.839)


def test_an_older_copy_is_replaced_and_then_removed(windows, folder):
    """The last test: it leaves nothing installed."""
    (left_over := windows.installed / "python/Lib/site-packages/xlcalc/older.py").touch()
    (windows.home / XLAM).write_bytes(b"older")
    (report := folder / "計算書.xlsx").touch()
    done = windows.double_click(windows.unzipped / "install.bat")
    assert (done.status, left_over.exists()) == (0, False), done.text
    assert (windows.home / XLAM).read_bytes() != b"older"
    assert [path.name for path in windows.installed.parent.iterdir()] == ["xlcalc"]
    assert windows.run("reg", "query", LISTED).status == 0

    # From another folder, as the list of apps starts it.
    done = windows.run("cmd", "/c", r".\AppData\Local\Programs\xlcalc\uninstall.bat")
    assert "削除しました" in done.text
    # Wine's cmd holds the batch file open, so its emptied folder stays.
    left = [*windows.installed.rglob("*"), *(windows.home / "AppData").rglob("xlcalc*")]
    assert [path for path in left if "Temp" not in path.parts and path != windows.installed] == []
    assert not (windows.home / ".xlcalc/xlcalc.conf").exists()
    assert (windows.run("reg", "query", LISTED).status, report.exists()) == (1, True)
    assert "インストールされていません" in windows.double_click(windows.unzipped / "uninstall.bat").text

# One folder that holds the command line and the window. Qt stays in separate libraries, as the LGPL asks.
import sys
from pathlib import Path

from rtpdesk.version import VERSION

root = Path(SPECPATH).parent
made = root / "build" / "assets"
unused_modules = ["tkinter", "matplotlib", "pandas", "pyarrow", "dask", "distributed", "IPython", "jinja2", "PIL", "h5py"]
unused_modules += ["pygments", "bottleneck"]
unused_modules += ["pytest", "hypothesis", "mypy", "setuptools", "yaml", "psutil", "pyqtgraph.opengl", "pyqtgraph.examples"]
unused_modules += [f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Sql", "DBus", "UiTools", "Xml", "Concurrent")]
unused_modules += ["readline", "scipy.stats", "scipy.signal", "scipy.ndimage", "numba.np.ufunc.tbbpool", "numba.np.ufunc.omppool"]
unused_files = ["translations", "Qt6Qml", "Qt6Quick", "Qt6Network", "Qt6Pdf", "VirtualKeyboard", "libqvnc", "tuiotouch"]
unused_files += ["eglfs", "EglF", "evdev", "qwebp", "qtiff", "libqgtk3"]
# Only the GTK theme, left out above, needs these.
unused_files += [f"lib{name}" for name in ("gtk", "gdk", "atk", "atspi", "pango", "cairo", "pixman", "epoxy", "harfbuzz", "gio-")]

found = Analysis(
    [str(root / "packaging" / "launcher.py")],
    pathex=[str(root)],
    datas=[(str(root / "resources"), "rtpdesk/resources"), (str(made / "licences-in-full.txt"), "rtpdesk/resources")],
    hiddenimports=["tzdata"],
    excludes=unused_modules,
    # Numba dates its cache by the source file.
    module_collection_mode={"rtpdesk.solvers.market": "py"},
)
binaries, data = ([each for each in files if not any(part in each[0] for part in unused_files)] for files in (found.binaries, found.datas))
code = PYZ(found.pure)
icon = {"win32": str(made / "rtpdesk.ico"), "darwin": str(made / "rtpdesk.icns")}.get(sys.platform)
names = {"rtpdesk": True} if sys.platform == "linux" else {"rtpdesk-window": False, "rtpdesk": True}
programs = [EXE(code, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon) for name, console in names.items()]
folder = COLLECT(*programs, binaries, data, name="rtpdesk")

if sys.platform == "darwin":
    kinds = [{"CFBundleTypeName": "rtpdesk project", "CFBundleTypeExtensions": ["rtpdesk"], "CFBundleTypeRole": "Editor"}]
    details = {"CFBundleExecutable": "rtpdesk-window", "LSBackgroundOnly": False, "CFBundleDocumentTypes": kinds}
    BUNDLE(folder, name="rtpdesk.app", icon=icon, bundle_identifier="org.rtpdesk.rtpdesk", version=VERSION, info_plist=details)

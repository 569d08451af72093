import pytest

from brakepct.xl_addin.addin.build import write_addin
from brakepct.xl_addin.addin.launch import Launch
from tests.excel.front import com_server
from tests.excel.vba_host import Excel


@pytest.fixture(scope="session")
def launch():
    folder = "C:\\Users\\Łódź Główna & R'n'D {{module}} 🚂\\" + "ğ" * 100
    return Launch(f"{folder}\\Scripts\\pythonw.exe", folder, "0.37.8")


@pytest.fixture(scope="session")
def addin(launch, tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "brakepct.xlam"
    write_addin(path, launch)
    return path


@pytest.fixture(scope="session")
def server():
    with com_server() as call:
        yield call


@pytest.fixture
def excel(addin, server):
    return Excel(addin, server)

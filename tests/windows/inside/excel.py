"""The stand-in for Excel as a COM server, so that xlwings and pywin32 reach it as they would reach Excel."""

import traceback
from types import MethodType, SimpleNamespace

import pythoncom
import win32api
import win32com.client
import win32com.server.policy
import win32com.server.util
import winerror
from win32com.server.exception import COMException

from tests.udfs import standin
from tests.windows.inside import vba

PLAIN = (str, float, int, bool, type(None))


class Exposed:
    def __init__(self, inner):
        self.inner = inner

    def _dynamic_(self, name, lcid, flags, arguments):
        inner = self.inner
        member = inner if name == "_value_" else getattr(inner, name, self)
        is_method = name == "_value_" or isinstance(member, MethodType | type(lambda: 0))
        if member is self or (is_method and not (callable(member) and flags & pythoncom.DISPATCH_METHOD)):
            raise COMException(scode=winerror.DISP_E_MEMBERNOTFOUND)
        arguments = [x if isinstance(x, (*PLAIN, tuple)) else win32com.client.Dispatch(x) for x in arguments]
        try:
            if flags & pythoncom.DISPATCH_PROPERTYPUT:
                return setattr(inner, name, arguments[0])
            return exposed(member(*arguments) if is_method or arguments else member)
        except Exception as error:
            raise COMException(
                "".join(traceback.format_exception(error, limit=-3)), winerror.E_FAIL
            ) from None


def exposed(value):
    if isinstance(value, tuple):
        return list(value)  # pywin32 would take a tuple for a result and its ByRef arguments
    if isinstance(value, PLAIN):
        return value
    return win32com.server.util.wrap(Exposed(value), usePolicy=win32com.server.policy.DynamicPolicy)


def press(name, book, folder):
    vba.invoke("Press", name, exposed(book), folder)


class Application(standin.Application):
    def __init__(self):
        super().__init__(SimpleNamespace(functions=vba.functions, Press=press))

    def Quit(self):
        win32api.PostQuitMessage()


def main(clsid):
    """Like Excel, a process serves one client's request for a new Application."""

    def create(asked, wanted):
        pythoncom.CoRevokeClassObject(registration)
        return exposed(Application())

    win32com.server.policy.CreateInstance = create
    registration = pythoncom.CoRegisterClassObject(
        clsid, pythoncom.MakePyFactory(clsid), pythoncom.CLSCTX_LOCAL_SERVER, pythoncom.REGCLS_MULTIPLEUSE
    )
    pythoncom.PumpMessages()

"""`.mpp` and the other formats that MPXJ reads, converted to one that we read ourselves.

Java runs in a process of its own: inside ours it could not be stopped, would take over Ctrl-C, and
would break later forks. That process runs this file as a script.
"""

import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

_NO_JAVA, _NOT_A_PLAN = 3, 4
_PURPOSE = "Reading this format"


def converted(data: bytes, suffix: str) -> bytes:
    """As XER if it is Primavera's, and otherwise as MS Project XML."""
    from rcpsp._extras import MissingExtraError, require
    from rcpsp.model.errors import InputError

    for module in ("jpype", "mpxj"):
        if module in sys.modules or find_spec(module) is None:  # importing them changes `import`
            require(module, extra="mpp", purpose=_PURPOSE)
    text = data.replace(b"\0", b"")
    if text.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<") and b"<!DOCTYPE" in text:
        raise InputError("it has a document type (DOCTYPE), and XML entities are refused")
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, f"source{suffix}"), Path(folder, "target")
        source.write_bytes(data)
        command = [sys.executable, "-P", __file__, str(source), str(target)]
        process = subprocess.run(
            command, capture_output=True, stdin=subprocess.DEVNULL, check=False
        )
        if process.returncode == 0:
            return target.read_bytes()
    reason = (process.stderr.decode(errors="replace").strip().splitlines() or ["no reason given"])[
        -1
    ]
    if process.returncode == _NO_JAVA:
        raise MissingExtraError(
            f"{_PURPOSE} needs Java, which did not start ({reason}). Install Java 11 or later, "
            "or set JAVA_HOME, or save the plan as XML or XER in its own tool"
        )
    raise InputError(f"MPXJ cannot read it: {reason}")


def _convert(source: str, target: str) -> None:
    import jpype
    import mpxj  # noqa: F401 (it sets the class path)

    quiet = (
        "-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory"
    )
    try:
        jpype.startJVM("-XX:TieredStopAtLevel=1", "-Djava.awt.headless=true", quiet)
    except Exception as error:
        _fail(_NO_JAVA, error)
    try:
        files = jpype.JClass("org.mpxj.reader.UniversalProjectReader")().readAll(source)
        if not (plans := [each for each in files if each is not None]):
            _fail(_NOT_A_PLAN, "it is damaged, is protected by a password, or is not a plan")
        if plans[0].getProjectProperties().getFileApplication() == "Primavera":
            writer = jpype.JClass("org.mpxj.primavera.PrimaveraXERFileWriter")()
            writer.setCharset(jpype.JClass("java.nio.charset.StandardCharsets").UTF_8)
            writer.write(jpype.JClass("java.util.ArrayList")(plans), target)
        else:
            writer = jpype.JClass("org.mpxj.mspdi.MSPDIWriter")()
            writer.setWriteTimephasedData(True)  # without it, split tasks lose their gaps
            writer.write(max(plans, key=lambda each: each.getResourceAssignments().size()), target)
    except jpype.JException as error:
        _fail(_NOT_A_PLAN, error)


def _fail(status: int, reason: object) -> None:
    print(" ".join(str(reason).split()), file=sys.stderr)
    sys.exit(status)


if __name__ == "__main__":
    _convert(*sys.argv[1:])

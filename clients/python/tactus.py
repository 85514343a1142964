"""Joins a Python program to a Tactus federation, through the gateway's line protocol.

    with tactus.join(lookahead=1, publish=["Ball"], subscribe=["Ball"]) as federate:
        federate.send("Ball", {"hits": 1}, time=1)
        while not federate.done:
            for event in federate.next():
                print(federate.now, event)

This one file needs only the standard library of Python 3.9 or later. Every call blocks
until the gateway has answered. A federate is for one thread at a time.
"""

from __future__ import annotations

import base64
import contextlib
import http.client
import io
import ipaddress
import json
import math
import os
import socket
import ssl
import subprocess
import sys
import tempfile
import threading
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, Callable, Mapping, Optional, Sequence, Union
from urllib.parse import SplitResult, urlsplit

__all__ = [
    "join", "Federate", "Error", "GatewayError", "Restored",
    "Event", "Discover", "Reflect", "Interaction", "Remove", "Provide", "Lost", "Scheduled",
    "Acquired", "Unavailable", "Wanted", "Offered", "Divested", "InScope", "OutOfScope", "Retracted", "Saved",
]

_PATIENCE = 10  # seconds to connect to a gateway, or for one that was started here to end


class Error(Exception):
    """A refused request, which has changed nothing. The name is that of the HLA exception, or BadRequest."""

    def __init__(self, name: str, message: str) -> None:
        super().__init__(name, message)
        self.name = name
        self.message = message

    def __str__(self) -> str:
        return f"{self.name}: {self.message}"


class GatewayError(Error):
    """The gateway cannot be reached, or has gone. The name is ConnectionFailed or NotConnected."""


class Restored(Exception):
    """Ends a wait when the federation has gone back to a save. The restore hook has been called.

    If the federate was saved in next, advance, sync or phase, it must now make that same call again.
    """


@dataclass(frozen=True)
class Discover:
    """Another federate has an object of a class to which this one subscribes."""

    object: str
    class_name: str
    sender: str


@dataclass(frozen=True)
class Reflect:
    """An object has new values. In every event, a time of None means receive order."""

    object: str
    values: dict[str, Any]
    sender: str
    time: Optional[float] = None
    message: Optional[int] = None  # see Retracted


@dataclass(frozen=True)
class Interaction:
    """Another federate has sent an interaction."""

    class_name: str
    values: dict[str, Any]
    sender: str
    time: Optional[float] = None
    message: Optional[int] = None


@dataclass(frozen=True)
class Remove:
    """An object has been deleted."""

    object: str
    sender: str
    time: Optional[float] = None
    message: Optional[int] = None


@dataclass(frozen=True)
class Provide:
    """Another federate asks for the values of one of this federate's objects. Answer with an update."""

    object: str
    attributes: list[str]


@dataclass(frozen=True)
class Lost:
    """A federate has gone without resigning."""

    federate: str


@dataclass(frozen=True)
class Scheduled:
    """An event on the shared queue is due: this federate's own, or one of a sender to which it listens."""

    name: str
    args: Any
    sender: str
    time: float
    priority: float = 0


@dataclass(frozen=True)
class _AboutAttributes:
    object: str
    attributes: list[str]


class Acquired(_AboutAttributes):
    """This federate now owns these attributes."""


class Unavailable(_AboutAttributes):
    """It has asked for these attributes, and will not get them."""


class Wanted(_AboutAttributes):
    """Another federate asks for these attributes. Answer with divest or deny."""


class Offered(_AboutAttributes):
    """These attributes could be acquired."""


class Divested(_AboutAttributes):
    """Another federate has taken up the offer of these attributes."""


class InScope(_AboutAttributes):
    """The regions of these attributes have come to overlap this federate's."""


class OutOfScope(_AboutAttributes):
    """They no longer do, so no updates will come."""


@dataclass(frozen=True)
class Retracted:
    """The sender has withdrawn the event that had this message number. It needs a join with retractions."""

    sender: str
    message: int


@dataclass(frozen=True)
class Saved:
    """A save that this federate had asked for at a time is over."""

    label: str
    failure: Optional[str] = None


Event = Union[Discover, Reflect, Interaction, Remove, Provide, Lost, Scheduled,
              Acquired, Unavailable, Wanted, Offered, Divested, InScope, OutOfScope, Retracted, Saved]

_ABOUT_ATTRIBUTES: dict[str, Callable[[str, list[str]], Event]] = {
    "provide": Provide, "acquired": Acquired, "unavailable": Unavailable, "wanted": Wanted, "offered": Offered,
    "divested": Divested, "in_scope": InScope, "out_of_scope": OutOfScope,
}

_Id = Union[str, int]
_Names = Optional[Sequence[str]]


def join(
    federation: Optional[str] = None,
    name: Optional[str] = None,
    *,
    fom: Union[str, os.PathLike[str], Sequence[Union[str, os.PathLike[str]]]] = (),
    lookahead: Optional[float] = None,
    constrained: Optional[bool] = None,
    publish: Sequence[str] = (),
    subscribe: Sequence[str] = (),
    federates: Optional[int] = None,
    time_type: Optional[str] = None,
    turns: bool = False,
    retractions: bool = False,
    save: Optional[Callable[[], Any]] = None,
    restore: Optional[Callable[[Any], object]] = None,
    address: Optional[str] = None,
    rti: Optional[str] = None,
    credentials: Union[str, os.PathLike[str], None] = None,
) -> Federate:
    """Joins a federation, creating it if need be, and waits until it has that many federates.

    A lookahead makes the federate regulating and, unless constrained is False, constrained.
    Under turns, a federate that gives neither has lookahead 0.
    Under `rtid run` the file gives federation, name, fom and federates.

    save returns all that the model needs to go on, as anything that JSON holds or bytes, and restore
    puts the model in such a state. They run inside a call that waits, and must not use the federate.
    When a run resumes, restore runs inside join, and the federate's `restored` is then true.

    The gateway is the one that started this program, if any did. Otherwise it is the one at
    address (tcp://HOST:PORT, unix://PATH or http://HOST:PORT), or else a new `gatewayd stdio`
    from the PATH, which uses the RTI at rti (nats://HOST:PORT).

    credentials is a file from `rtid secure`: by default the one in TACTUS_CREDENTIALS, and "" for
    none. TLS is used if they name a CA, or if the address begins with tls:// or https://.
    """
    if (save is None) != (restore is None):
        raise TypeError("give join both save and restore, or neither")
    launched = os.environ.get("TACTUS_GATEWAY")
    if launched or credentials is None:
        credentials = os.environ.get("TACTUS_CREDENTIALS", "")
    gateway = _find_gateway(launched or address, rti, os.fspath(credentials))
    try:
        reply, _ = gateway.ask(
            "join", federation=federation, name=name, fom=fom, lookahead=lookahead, constrained=constrained,
            publish=publish, subscribe=subscribe, federates=federates, time_type=time_type, turns=turns or None,
            retractions=retractions or None, saves=save is not None or None, flushes=True)
    except BaseException:
        gateway.release()
        raise
    if reply.get("turns") and lookahead is None and constrained is None:
        lookahead = 0
    federate = Federate(gateway, {"name": name, **reply}, lookahead, save, restore)
    if reply.get("restored"):
        federate._go_back(reply)
    return federate


class Federate:
    """A joined federate, as `join` returns it. The end of a `with` block resigns it.

    Values follow the FOM's datatypes: an enumerator is its name, an array a list, a record a
    dict, and opaque data bytes. A send with a time goes in timestamp order.
    """

    def __init__(self, gateway: _Gateway, joined: Mapping[str, Any], lookahead: Optional[float],
                 save: Optional[Callable[[], Any]], restore: Optional[Callable[[Any], object]]) -> None:
        self._gateway: Optional[_Gateway] = gateway
        self._save, self._restore = save, restore
        self.name: str = joined["name"]
        self.lookahead = lookahead  # None unless the federate regulates
        self.now: float = joined["time"]  # the last grant; integers stay exact
        self.until: float = joined.get("until", math.inf)  # the end of the run
        self.seed: Optional[int] = joined.get("seed")  # None unless under rtid run
        self.properties: dict[str, Any] = joined.get("properties", {})  # its own, from the federation file
        self.step: Optional[float] = joined.get("step")
        self.phases: int = joined.get("phases", 0)  # rounds of initial data
        self.turns: bool = joined.get("turns", False)  # the federation is one shared event queue
        self.done = False  # the run is over, or nothing can ever arrive
        self.restored = False  # it has been, so its objects and declarations are those of the save

    def __enter__(self) -> Federate:
        return self

    def __exit__(self, kind: Optional[type[BaseException]], error: Optional[BaseException], *_: object) -> None:
        finished = error is None or isinstance(error, SystemExit) and error.code in (None, 0)
        try:
            self.resign(failure=None if finished else repr(error))
        except Error:
            if kind is None:  # or it would hide the first fault
                raise

    def publish(self, class_name: str, attributes: _Names = None) -> None:
        """Publishes a class, or some of its attributes."""
        self._ask("publish", class_=class_name, attributes=attributes)

    def subscribe(self, class_name: str, attributes: _Names = None, *, region: Optional[str] = None) -> None:
        """Subscribes to a class, or to some of its attributes: everywhere, or within a region."""
        self._ask("subscribe", class_=class_name, attributes=attributes, region=region)

    def unsubscribe(self, class_name: str, attributes: _Names = None, *, region: str) -> None:
        """Ends a subscription within a region."""
        self._ask("unsubscribe", class_=class_name, attributes=attributes, region=region)

    def request(self, class_name: str, attributes: _Names = None) -> None:
        """Asks the owners of a class's objects for their present values."""
        self._ask("request", class_=class_name, attributes=attributes)

    def register(self, class_name: str, object: str, *, region: Optional[str] = None) -> None:
        """Makes a new object with that name."""
        self._ask("register", class_=class_name, object=object, region=region)

    def update(self, object: str, values: Mapping[str, Any], time: Optional[float] = None, *,
               id: Optional[_Id] = None) -> None:
        """Sends new values for attributes that this federate owns. An id, here and below, is to retract it by."""
        self._ask("update", object=object, values=values, time=time, id=id)

    def send(self, class_name: str, values: Optional[Mapping[str, Any]] = None, time: Optional[float] = None, *,
             id: Optional[_Id] = None, region: Optional[str] = None) -> None:
        """Sends an interaction."""
        self._ask("send", class_=class_name, values=values, time=time, id=id, region=region)

    def delete(self, object: str, time: Optional[float] = None, *, id: Optional[_Id] = None) -> None:
        """Deletes one of this federate's objects."""
        self._ask("delete", object=object, time=time, id=id)

    def retract(self, id: _Id) -> None:
        """Withdraws the last message with that id, whose time must be later than `now` plus the lookahead."""
        self._ask("retract", id=id)

    def acquire(self, object: str, attributes: _Names = None, *, if_available: bool = False) -> None:
        """Asks for attributes, by default all that it can. Each comes back as Acquired or Unavailable."""
        self._ask("acquire", object=object, attributes=attributes, if_available=if_available or None)

    def cancel_acquire(self, object: str, attributes: _Names = None) -> None:
        """Withdraws an acquire."""
        self._ask("cancel_acquire", object=object, attributes=attributes)

    def divest(self, object: str, attributes: _Names = None) -> None:
        """Gives attributes up at once, by default all that this federate owns."""
        self._ask("divest", object=object, attributes=attributes)

    def offer(self, object: str, attributes: _Names = None) -> None:
        """Keeps attributes only until another federate asks for them. Divested says when that has happened."""
        self._ask("offer", object=object, attributes=attributes)

    def cancel_offer(self, object: str, attributes: _Names = None) -> None:
        """Withdraws an offer."""
        self._ask("cancel_offer", object=object, attributes=attributes)

    def deny(self, object: str, attributes: _Names = None) -> None:
        """Refuses all who want the attributes."""
        self._ask("deny", object=object, attributes=attributes)

    def region(self, region: str, ranges: Mapping[str, Sequence[int]]) -> None:
        """Makes or moves a region, such as {"X": (0, 50)}. A range ends before its upper bound."""
        self._ask("region", region=region, ranges=ranges)

    def delete_region(self, region: str) -> None:
        """Deletes a region that is no longer in use."""
        self._ask("delete_region", region=region)

    def associate(self, object: str, attributes: _Names = None, *, region: str) -> None:
        """Adds a region to those that an object is updated in."""
        self._ask("associate", object=object, attributes=attributes, region=region)

    def unassociate(self, object: str, attributes: _Names = None, *, region: str) -> None:
        """Takes it away again. With none left, updates go everywhere."""
        self._ask("unassociate", object=object, attributes=attributes, region=region)

    def save(self, label: str, time: Optional[float] = None) -> None:
        """Saves the whole federation, and waits for that. With a time it returns at once, and Saved comes later."""
        self._ask("save", label=label, time=time)

    def restore(self, label: str) -> None:
        """Takes the whole federation back to a save. The waits of the other federates raise Restored."""
        with contextlib.suppress(Restored):
            self._ask("restore", label=label)

    def next(self, time: float = math.inf, *, available: bool = False) -> list[Event]:
        """Advances `now` to the next timestamped message, or to time if that is earlier (nextEventRequest)."""
        return self._advance("next", time, available)

    def advance(self, time: Optional[float] = None, *, available: bool = False) -> list[Event]:
        """Advances `now` to time, or else to the next `step`, and returns all that came (timeAdvanceRequest)."""
        return self._advance("advance", time, available)

    def poll(self, wait: float = 0) -> list[Event]:
        """Returns what has come in receive order, without advancing. Waits up to that many seconds for something."""
        return self._ask("poll", wait=wait)[1]

    def sync(self, label: str) -> None:
        """Waits until every federate has reached the synchronization point with this label."""
        self._ask("sync", label=label)

    def phase(self) -> list[Event]:
        """Ends a round of initial data. Waits until every federate has, and returns what they sent in it."""
        return self._ask("phase")[1]

    def schedule(self, name: str, time: float, args: Any = None, *, priority: float = 0) -> None:
        """Puts an event on the shared queue. It comes back as Scheduled; in a tie, the highest priority first."""
        self._ask("schedule", name=name, time=time, args=args, priority=priority or None)

    def cancel(self, name: str, args: Any = None) -> bool:
        """Takes off this federate's first event with that name, and args if given. Returns whether there was one."""
        return bool(self._ask("cancel", name=name, args=args)[0]["cancelled"])

    def stop(self, time: float) -> None:
        """Brings the end of the run forward to time, for every federate."""
        self._ask("stop", time=time)

    def measure(self, name: str, value: float) -> None:
        """Reports a result of the run. The last value for a name stands."""
        self._ask("measure", name=name, value=value)

    def resign(self, failure: Optional[str] = None) -> None:
        """Deletes this federate's objects and leaves the federation. A second call does nothing.

        With `failure`, which says why it could not do its work, the others see it as lost and a run fails.
        """
        gateway, self._gateway = self._gateway, None
        if gateway:
            try:
                gateway.ask("resign", failure=failure)
            finally:
                gateway.release()

    def _advance(self, op: str, time: Optional[float], available: bool) -> list[Event]:
        reply, events = self._ask(op, time=time, available=available or None)
        self.now, self.done = reply["time"], reply.get("done", False)
        return events

    def _ask(self, op: str, **keys: object) -> tuple[dict[str, Any], list[Event]]:
        if not self._gateway:
            raise Error("FederateNotExecutionMember", f"{self.name} has resigned")
        reply, events = self._gateway.ask(op, **keys)
        while "save" in reply:
            self._gateway.ask("state", **self._state())
            reply, events = self._gateway.ask(op, **keys)
        if reply.get("restored"):
            self._go_back(reply)
            raise Restored(f"the federation has gone back to a save, at time {self.now}")
        self.until = reply.get("until", self.until)
        return reply, events

    def _state(self) -> dict[str, str]:
        assert self._save
        try:
            # As text, since the gateway would turn an infinite float into a string.
            return {"state": json.dumps(self._save(), default=_to_json, separators=(",", ":"))}
        except Exception as fault:  # it fails the save, and the model goes on
            return {"failure": repr(fault)}

    def _go_back(self, reply: Mapping[str, Any]) -> None:
        assert self._restore
        self.now, self.until, self.done = reply["time"], reply.get("until", math.inf), reply.get("done", False)
        self.restored = True
        try:
            self._restore(_from_json(json.loads(reply["state"])))
        except BaseException as fault:  # the others have gone back, so this one cannot go on
            with contextlib.suppress(Error):
                self.resign(failure=f"it could not be restored: {fault!r}")
            raise


def _to_json(value: Any) -> object:
    """Converts what the json module cannot."""
    if isinstance(value, (bytes, bytearray, memoryview)):
        return {"base64": base64.b64encode(bytes(value)).decode("ascii")}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):  # array.array, and NumPy's arrays and numbers
        return value.tolist()
    raise TypeError(f"cannot send a {type(value).__name__}; give a number, bool, str, bytes, list or dict")


def _from_json(value: Any) -> Any:
    if isinstance(value, list):
        return [_from_json(item) for item in value]
    if not isinstance(value, dict):
        return value
    if len(value) == 1 and isinstance(value.get("base64"), str):
        with contextlib.suppress(ValueError):  # then it is a record with a field of that name
            return base64.b64decode(value["base64"], validate=True)
    return {key: _from_json(item) for key, item in value.items()}


def _event(line: dict[str, Any]) -> Optional[Event]:
    """Returns None for a kind of event that only a newer gateway knows."""
    kind, sender, time = line["event"], line.get("from", ""), line.get("time")
    message = line.get("message")
    values = {name: _from_json(value) for name, value in line.get("values", {}).items()}
    if kind == "discover":
        return Discover(line["object"], line["class"], sender)
    if kind == "reflect":
        return Reflect(line["object"], values, sender, time, message)
    if kind == "interaction":
        return Interaction(line["class"], values, sender, time, message)
    if kind == "remove":
        return Remove(line["object"], sender, time, message)
    if kind in _ABOUT_ATTRIBUTES:
        return _ABOUT_ATTRIBUTES[kind](line["object"], line["attributes"])
    if kind == "retracted":
        return Retracted(sender, line["message"])
    if kind == "saved":
        return Saved(line["label"], line.get("failure"))
    if kind == "lost":
        return Lost(line["federate"])
    if kind == "scheduled":
        return Scheduled(line["name"], _from_json(line.get("args")), sender, line["time"], line.get("priority", 0))
    return None


def _find_gateway(address: Optional[str], rti: Optional[str], credentials: str) -> _Gateway:
    if _pipe:
        return _pipe.claim()
    if not address:
        return _Child(rti, credentials)
    try:
        known = _Credentials(credentials)
        return _Web(address, known) if address.startswith(("http://", "https://")) else _Socket(address, known)
    except (OSError, ValueError) as fault:
        raise GatewayError("ConnectionFailed", f"cannot reach a gateway at {_shown(address)}: {fault}") from None


def _shown(address: str) -> str:
    """Leaves out what may be a secret: a password, or the name of a session."""
    scheme, slashes, rest = address.partition("://")
    return address if scheme == "unix" else scheme + slashes + rest.rpartition("@")[2].partition("/")[0]


class _Credentials:
    """A file from `rtid secure`, or with no path nothing. No message quotes it."""

    def __init__(self, path: str) -> None:
        self._path = path
        try:
            keys = json.loads(Path(path).read_bytes()) if path else {"version": 1}
        except OSError as fault:
            raise ValueError(f"cannot read the credentials {path}: {fault.strerror}") from None
        except ValueError:
            keys = None
        if not isinstance(keys, dict) or keys.get("version") != 1:
            raise ValueError(f"{path} does not hold credentials of version 1; rtid secure makes such a file")
        self.user, self.secret = str(keys.get("user", "")), str(keys.get("secret", ""))
        self._insecure = keys.get("insecure") is True
        self._pems = {key: str(keys[key]) for key in ("ca", "certificate", "key") if keys.get(key)}

    def _pem(self, key: str) -> str:
        value = self._pems.get(key, "")
        try:
            return value if not value or "-----" in value else (Path(self._path).parent / value).read_text("latin-1")
        except OSError as fault:
            raise ValueError(f'cannot read the file that "{key}" names in {self._path}: {fault.strerror}') from None

    def tls(self, url: SplitResult) -> Optional[ssl.SSLContext]:
        """Returns None for a plain connection, and refuses one that would show the secret to a network."""
        if not self._pems and url.scheme in ("tcp", "http"):
            if self.secret and not self._insecure and not _is_loopback(url.hostname or ""):
                raise ValueError("the secret is not sent to another machine without TLS; "
                                 'give tls:// or https://, or add "insecure": true to the credentials')
            return None
        context = ssl.create_default_context(cadata=self._pem("ca") or None)
        context.minimum_version = ssl.TLSVersion.TLSv1_2
        if "certificate" in self._pems:
            with tempfile.TemporaryDirectory() as private:  # ssl takes a key only from a file
                pair = Path(private, "pair.pem")
                pair.write_text(self._pem("certificate") + "\n" + self._pem("key"), "latin-1")
                context.load_cert_chain(pair)
        return context


def _is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _connect(address: str, credentials: _Credentials) -> socket.socket:
    if address.startswith("unix://"):
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(_PATIENCE)
            connection.connect(address[len("unix://"):])
            connection.settimeout(None)
            return connection.dup()
    url = urlsplit(address)
    if url.scheme not in ("tcp", "tls", "http", "https") or not url.hostname or not url.port:
        raise ValueError("give tcp://HOST:PORT, unix://PATH or http://HOST:PORT")
    tls = credentials.tls(url)
    connection = socket.create_connection((url.hostname, url.port), _PATIENCE)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    # A grant may take any time, so only probes can tell that the gateway's host has gone.
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    for option, value in ("TCP_KEEPIDLE", 15), ("TCP_KEEPINTVL", 5), ("TCP_KEEPCNT", 3):
        with contextlib.suppress(AttributeError, OSError):  # not every system has them
            connection.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)
    if tls:
        try:
            connection = tls.wrap_socket(connection, server_hostname=url.hostname)
        except ssl.SSLCertVerificationError as fault:
            raise ValueError(f"{fault.verify_message}; its certificate must come from the CA in your credentials, "
                             "and name this host (rtid secure --host)") from None
        except ssl.SSLError as fault:
            raise ValueError(f"TLS has failed ({fault.reason}); if it was started without --security, "
                             'give join credentials=""') from None
    connection.settimeout(None)
    return connection


class _Gateway:
    """A conversation in the line protocol."""

    def __init__(self, title: str) -> None:
        self._title, self._closed = title, False

    def ask(self, op: str, **keys: object) -> tuple[dict[str, Any], list[Event]]:
        """Sends the keys that are not None, class_ as class, and returns the reply and the events before it."""
        request = {key.rstrip("_"): value for key, value in dict(op=op, **keys).items() if value is not None}
        text = json.dumps(request, default=_to_json, separators=(",", ":"))
        if self._closed:
            raise GatewayError("NotConnected", f"the connection to {self._title} is closed")
        try:
            reply, events = self._read_reply(self._write(text.encode("ascii") + b"\n"))
        except BaseException as fault:
            self.close()  # also after Ctrl-C, since the late reply would be taken for the next request's
            if isinstance(fault, (ConnectionError, EOFError)) or isinstance(fault, OSError) and fault.errno:
                raise self._loss(op, fault) from None
            raise
        if not reply["ok"]:
            raise Error(reply["error"], reply.get("message", ""))
        return reply, events

    def _loss(self, op: str, fault: BaseException) -> Error:
        """Explains why a request got no reply. The gateway is closed by now."""
        return GatewayError("NotConnected", f"lost {self._title} during {op}: {fault}")

    def _write(self, line: bytes) -> IO[bytes]:
        """Sends a request, and returns where to read its answer."""
        raise NotImplementedError

    @staticmethod
    def _read_reply(answer: IO[bytes]) -> tuple[dict[str, Any], list[Event]]:
        events: list[Event] = []
        while True:
            text = answer.readline()
            if not text.endswith(b"\n"):
                raise EOFError("it has ended or hung up; its log may say why")
            try:
                line = json.loads(text)
                if line.get("ok") is not None:
                    return line, events
                event = _event(line)
            except (ValueError, KeyError, AttributeError):
                raise ConnectionError(f"it wrote {text[:200]!r}, which is not the line protocol") from None
            if event:
                events.append(event)

    def release(self) -> None:
        """Is called when the federate has no more use for the gateway."""
        self.close()

    def close(self) -> None:
        self._closed = True


class _WebConnection(http.client.HTTPConnection):
    """A connection that is made in our way, also when http.client makes it again."""

    def __init__(self, address: str, credentials: _Credentials) -> None:
        url = urlsplit(address)
        super().__init__(url.hostname or "", url.port)
        self._address, self._credentials = address, credentials

    def connect(self) -> None:
        self.sock = _connect(self._address, self._credentials)


class _Web(_Gateway):
    """A session of a gateway's web service. Unlike urllib, http.client takes no proxy from the environment."""

    def __init__(self, address: str, credentials: _Credentials) -> None:
        super().__init__(f"the gateway at {_shown(address)}")
        self._path = urlsplit(address).path.rstrip("/") or f"/sessions/{uuid.uuid4().hex}"
        basic = base64.b64encode(f"{credentials.user}:{credentials.secret}".encode()).decode()
        self._headers = {"Authorization": "Basic " + basic} if credentials.secret else {}
        self._connection = _WebConnection(address, credentials)
        self._connection.connect()

    def _write(self, line: bytes) -> IO[bytes]:
        try:
            self._connection.request("POST", self._path, line, self._headers)
            with self._connection.getresponse() as response:
                body = response.read()
        except http.client.HTTPException as fault:
            raise ConnectionError(f"it has hung up, or does not speak HTTP: {fault!r}") from None
        if response.status == 401:
            raise Error("Unauthorized", f"{self._title} needs credentials that it knows; name their file in join")
        if response.status != 200:
            raise ConnectionError(f"it answered {response.status}, {body[:200].decode(errors='replace').strip()}")
        return io.BytesIO(body)

    def release(self) -> None:
        # The session has no federate of this conversation's. After a refused join it may have another's.
        super().close()
        self._connection.close()

    def close(self) -> None:
        self.release()
        # A session outlasts its connections, and would hold the others up until it expired.
        with contextlib.suppress(OSError, ValueError, http.client.HTTPException):
            with contextlib.closing(self._connection) as connection:
                connection.connect()
                connection.sock.settimeout(_PATIENCE)
                connection.request("DELETE", self._path, headers=self._headers)
                connection.getresponse().close()


class _Streams(_Gateway):
    """A gateway at the other end of two streams."""

    def __init__(self, title: str, replies: IO[bytes], requests: IO[bytes]) -> None:
        super().__init__(title)
        self._replies, self._requests = replies, requests

    def _write(self, line: bytes) -> IO[bytes]:
        self._requests.write(line)
        self._requests.flush()
        return self._replies

    def close(self) -> None:
        super().close()
        for stream in self._requests, self._replies:
            with contextlib.suppress(OSError):  # what could not be written has been reported
                stream.close()


class _Socket(_Streams):
    """A `gatewayd serve`."""

    def __init__(self, address: str, credentials: _Credentials) -> None:
        with _connect(address, credentials) as connection:  # which stays open as long as its two files do
            super().__init__(f"the gateway at {_shown(address)}", connection.makefile("rb"), connection.makefile("wb"))
        if credentials.secret:
            try:
                self.ask("login", user=credentials.user, secret=credentials.secret)
            except Error:
                self.close()
                raise


class _Child(_Streams):
    """A `gatewayd stdio` of this program's own. It resigns and ends when its input does."""

    def __init__(self, rti: Optional[str], credentials: str) -> None:
        command = ["gatewayd", "stdio"] + (["--rti", rti] if rti else [])
        try:
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                env={**os.environ, "TACTUS_CREDENTIALS": credentials})
        except OSError as fault:
            raise GatewayError(
                "ConnectionFailed",
                f"cannot start gatewayd ({fault.strerror}); put it on the PATH, give join an address, "
                "or list this program under pipe: in a federation file") from None
        assert self._process.stdout and self._process.stdin
        super().__init__("gatewayd", self._process.stdout, self._process.stdin)
        self._last_words = ""
        self._relay = threading.Thread(target=self._relay_log, daemon=True)
        self._relay.start()

    def _relay_log(self) -> None:
        """Passes its log on to standard error, and keeps the last message, which says why if it fails."""
        assert self._process.stderr
        with self._process.stderr as log:
            for line in log:
                text = line.decode(errors="replace")
                self._last_words = text if text.startswith("gatewayd: ") else self._last_words + text
                with contextlib.suppress(OSError):  # a program need not have a standard error
                    os.write(2, line)

    def _loss(self, op: str, fault: BaseException) -> Error:
        reason = self._last_words.strip().removeprefix("gatewayd: ")
        if op != "join" or not reason or self._process.returncode <= 0:
            return super()._loss(op, fault)
        if reason.startswith("Unauthorized: "):
            return Error("Unauthorized", reason.removeprefix("Unauthorized: "))
        return GatewayError("ConnectionFailed", reason.removeprefix("ConnectionFailed: "))

    def close(self) -> None:
        super().close()
        try:
            self._process.wait(_PATIENCE)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._relay.join(_PATIENCE)


class _Pipe(_Streams):
    """The gateway that started this program, on what were its standard streams."""

    def __init__(self) -> None:
        # Children inherit neither copy, so none can read a reply or keep the conversation open.
        super().__init__("the gateway that started this program", open(os.dup(0), "rb"), open(os.dup(1), "wb"))
        self._claimed = False
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), 0)
        os.dup2(2, 1)
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(line_buffering=True)  # a log should not lag

    def claim(self) -> _Gateway:
        if self._claimed:
            raise Error("FederateAlreadyExecutionMember", "a pipe carries one federate at a time; resign first")
        self._claimed = True
        return self

    def release(self) -> None:
        self._claimed = False  # it cannot be opened again, so it stays open for another join


# This is done on import, because a print before the join would stray into the protocol too.
_pipe = _Pipe() if os.environ.pop("TACTUS_PIPE", None) == "1" else None

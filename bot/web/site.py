"""What every web page shares: templates, static files, security headers and live updates."""

import asyncio
import contextlib
import json
from collections.abc import Awaitable, Callable, Mapping
from pathlib import Path

from aiohttp import web
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from bot.engine.engine import Engine
from bot.model.phones import show_phone
from bot.model.phrases import counted, listed, span
from bot.store.database import StoreError

HEADERS = {
    # No inline script or style, so templates size things with classes or SVG attributes.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self';"
    " img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    # The address of a private page is its password.
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex, nofollow",
}
# A burst of changes becomes one update.
GAP_SECONDS = 0.25
# A page that hears nothing for a few of these knows that its connection is lost.
BEAT_SECONDS = 4.0
_STATIC = Path(__file__).with_name("static")
_STREAMS = web.AppKey("streams", set[asyncio.Task[object]])

templates = Environment(
    loader=PackageLoader("bot.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
templates.filters.update(phone=show_phone, listed=listed, counted=counted, span=span)


def render(template: str, /, **values: object) -> Markup:
    return Markup(templates.get_template(template).render(values))


def page(template: str, /, *, status: int = 200, **values: object) -> web.Response:
    text = str(render(template, **values))
    return web.Response(text=text, status=status, content_type="text/html", headers=HEADERS)


def notice(title: str, text: str, status: int) -> web.Response:
    """A page that says only what went wrong and what to do."""
    return page("notice.html", status=status, title=title, text=text)


def mount(app: web.Application) -> None:
    """Serve /static, and end the streams at shutdown. Calling it again does nothing."""
    if _STREAMS in app:
        return
    app[_STREAMS] = set()
    app.router.add_static("/static", _STATIC)
    app.on_response_prepare.append(_revalidate)
    app.on_shutdown.append(_end_streams)


async def _revalidate(request: web.Request, response: web.StreamResponse) -> None:
    # Otherwise a browser may pair an upgraded page with last month's script.
    if request.path.startswith("/static/"):
        response.headers.update({"Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff"})


async def _end_streams(app: web.Application) -> None:
    for task in app[_STREAMS]:
        task.cancel()


async def stream(
    request: web.Request, engine: Engine, look: Callable[[], Awaitable[Mapping[str, object] | None]]
) -> web.StreamResponse:
    """Server-sent events, for static/live.js.

    `look` is asked after each change in the engine and at each beat. One event carries those of its
    values that have changed. When it returns None, the page is told that the stream is over for good.
    """
    # The second header stops nginx from holding events back.
    response = web.StreamResponse(
        headers=HEADERS | {"Content-Type": "text/event-stream", "X-Accel-Buffering": "no"}
    )
    task, wake = asyncio.current_task(), engine.listen()
    assert task
    request.app[_STREAMS].add(task)
    sent: Mapping[str, object] = {}
    try:
        await response.prepare(request)
        while (seen := await look()) is not None:
            news = {key: value for key, value in seen.items() if key not in sent or sent[key] != value}
            await response.write(f"data: {json.dumps(news)}\n\n".encode())
            sent = seen
            await asyncio.sleep(GAP_SECONDS)
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(BEAT_SECONDS):
                    await wake.wait()
            wake.clear()
        await response.write(b"event: end\ndata: {}\n\n")
    except (ConnectionError, StoreError):
        # The page says that it has lost its connection, and tries again.
        pass
    finally:
        engine.unlisten(wake)
        request.app[_STREAMS].discard(task)
    return response

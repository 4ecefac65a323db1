from bot.station import Adapter, Station


def adapter(station: Station) -> Adapter:
    return Adapter()

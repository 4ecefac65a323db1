"""People who travel together, and where they really are."""

from tests.crowd.truth import Stay, Where


class Car:
    """The first of `people` drives."""

    def __init__(self, stage, search, people, counted_by=""):
        self.stage, self.search, self.people, self.counted_by = stage, search, people, counted_by
        self.where = Where.HOME
        self.stopped_until = 0
        self.has_left = False
        # Its driver has told the bot of it.
        self.reported = False
        # Of the leg that it is on.
        self.minutes_left = 0
        for person in people:
            person.car = self

    @property
    def driver(self):
        return self.people[0]

    @property
    def called_off(self):
        return any(self.search in person.knows_over for person in self.people)

    @property
    def broken_down(self):
        return self.stage.now < self.stopped_until

    def set_out(self):
        self.has_left = True
        self.stage.truth.tally["people out"] += len(self.people)
        self.minutes_left = self.driver.part.drive
        self.stage.start(self._journey())
        self._reach(Where.ENROUTE)

    def turn_if_told(self):
        if self.where is Where.ENROUTE and self.called_off:
            self._reach(Where.HOMEWARD, turned=True)

    def _journey(self):
        left, driver = self.stage.now, self.driver
        yield from self._drive(driver.part.drive * driver.minutes(0.9, 1.3), Where.ENROUTE)
        if self.where is Where.ENROUTE:
            self._reach(Where.ONSCENE)
            yield from self._stay(driver.minutes(30, 300) if driver.chance(0.4) else 900)
        else:
            yield from self._go_home(min((self.stage.now - left) / 60, driver.part.drive))

    def _stay(self, minutes):
        until = self.stage.now + minutes * 60
        # Base tells everyone on scene when it is over.
        while self.stage.now < min(until, self.search.ended):
            yield 5
        over = self.stage.now >= self.search.ended
        for person in self.people if over else ():
            person.knows_over.add(self.search)
        yield self.driver.minutes(5, 70)
        for rider in self.people[1:]:
            if rider.via and not self.counted_by and rider.chance(0.15 if over else 0.6):
                self._leave_behind(rider)
        self.minutes_left = self.driver.part.drive
        self._reach(Where.HOMEWARD)
        yield from self._go_home(self.driver.part.drive)

    def _leave_behind(self, rider):
        self.people.remove(rider)
        own = Car(self.stage, self.search, [rider])
        own.where, own.has_left = Where.ONSCENE, True
        own._record()
        self.stage.start(own._stay(900), rider.minutes(30, 150))

    def _go_home(self, minutes):
        yield from self._drive(minutes, Where.HOMEWARD)
        if self.people[1:] and not self.counted_by and self.driver.chance(0.4):
            self.minutes_left = self.driver.minutes(5, 25)
            self._drop_off()
            yield from self._drive(self.minutes_left, Where.HOMEWARD)
        self._reach(Where.HOME)

    def _drop_off(self):
        riders, self.people = self.people[1:], self.people[:1]
        self._record()
        for rider in riders:
            own = Car(self.stage, self.search, [rider])
            own.has_left = True
            own._reach(Where.HOME)
        self.driver.dropped_off(riders)

    def _drive(self, minutes, leg):
        self.minutes_left = minutes
        while self.minutes_left > 0 and self.where is leg:
            yield min(self.minutes_left, 4)
            self.minutes_left -= 4 * (not self.broken_down)

    def _reach(self, where, *, turned=False):
        self.where = where
        self._record()
        for person in self.people:
            person.moved(turned=turned)

    def _record(self):
        names = tuple(person.name for person in self.people)
        for name in names:
            self.stage.truth.stays[name].append(
                Stay(self.stage.now, self.where, self.search, names, self.counted_by)
            )
        team = f", counted by {self.counted_by}" if self.counted_by else ""
        self.stage.note(f"{', '.join(names)}: {self.where} (incident {self.search.number}{team})")

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.chat.slack import views
from bot.chat.slack.blocks import render
from bot.chat.slack.markup import escape, unwrap
from bot.model.messages import Button, Field, Form, Message
from tests.loopback import block_kit

FRAGMENTS = (
    *("<!channel>", "<@U00000001>", "@here", "<https://example.org|base>", "&amp;", "&", "<", ">", "|"),
    *(
        "*",
        "_",
        "~",
        "`",
        "```",
        " ",
        "\n",
        "https://example.org/a_b_c?x=1&y=2",
        "434-555-0101",
        "Zúñiga",
        "🥾",
    ),
)
awkward = st.lists(st.sampled_from(FRAGMENTS), max_size=30).map("".join)


@pytest.mark.parametrize(
    ("sent", "typed"),
    [
        ("phone=<tel:4345550123|434-555-0123>", "phone=434-555-0123"),
        ("<tel:+14345550123>", "+14345550123"),
        ("at 38.5513, <tel:-783142000|-78.3142000>", "at 38.5513, -78.3142000"),
        ("<mailto:ra@example.org|ra@example.org>", "ra@example.org"),
        ("<https://example.org/map?a=1&amp;b=2>", "https://example.org/map?a=1&b=2"),
        ("<http://example.org|example.org>", "example.org"),
        ("<https://example.org/map|the map>", "the map (https://example.org/map)"),
        ("handover ds <@U00000006|farid>", "handover ds U00000006"),
        ("<!channel> <!subteam^S01|@ics> <#C01|ops>", "@channel @ics #ops"),
        ("&lt;!channel&gt; &amp;lt; R&amp;R &copy;", "<!channel> &lt; R&R &copy;"),
        (":+1::skin-tone-3: leaving 18:30:00", "👍 leaving 18:30:00"),
        ("`/callout 333`", "/callout 333"),
        ("*yes*", "yes"),
        ("*2* FTL *3*", "*2* FTL *3*"),
        ("098*554*804*555*0123", "098*554*804*555*0123"),
    ],
)
def test_markup_is_taken_off_what_comes_in(sent, typed):
    assert unwrap(sent) == typed


@given(awkward)
def test_what_slack_escaped_comes_back_as_typed(text):
    assert unwrap(escape(f"a{text}z")) == f"a{text}z"


@given(awkward, st.sampled_from([1, 1, 1, 60, 400]), st.integers(0, 60))
def test_any_words_are_shown_whole_as_text_and_within_every_limit(text, times, button_count):
    words = "Page: " + text * times
    buttons = tuple(Button(f"{n} {text}", f"pick {n}") for n in range(button_count))
    posts = render([Message(words, buttons=buttons)])
    for post in posts:
        block_kit.check_message(post.notification, post.blocks, 4000)
        assert not block_kit.live_markup(post.notification, post.blocks)
    blocks = [block for post in posts for block in post.blocks]
    assert "".join(block_kit.shown(blocks).split()) == "".join(words.split())
    assert [button["value"] for button in block_kit.buttons(blocks)] == [b.command for b in buttons]


def test_the_headline_is_bold_and_the_map_and_callback_can_be_tapped():
    page = Message(
        "333 Full callout\nMap: https://example.org/m_1_2.\n098-554-804-555-0123", callback="+14345550101"
    )
    [post] = render([page])
    assert post.blocks[0]["text"]["text"] == (
        "*333 Full callout*\nMap: <https://example.org/m_1_2>.\n098-554-804-555-0123\n"
        "Callback <tel:434-555-0101|434-555-0101>"
    )


def test_an_oversized_form_still_makes_a_valid_modal():
    form = Form(
        "Alert form for incident 2: Overdue hiker",
        "#7 alert",
        (
            Field("history", "History", value="x" * 3500, long=True),
            Field("terrain", "Terrain", value="swamp", choices=("flat", "steep")),
            Field("agency", "Agency", choices=("a" * 90,)),
        ),
    )
    view = views.modal(form, "", from_home=False)
    block_kit.check_view(view, "modal")
    assert block_kit.shown(view["blocks"]) == form.title
    assert "Leave this empty to keep it" in view["blocks"][1]["hint"]["text"]
    assert view["blocks"][2]["element"]["initial_option"]["value"] == "swamp"


def test_a_home_tab_with_too_much_on_it_says_where_the_rest_is():
    view = views.home([Message(f"Task {n}") for n in range(80)])
    block_kit.check_view(view, "home")
    assert block_kit.shown(view["blocks"]).endswith("/callout help to see it all.")

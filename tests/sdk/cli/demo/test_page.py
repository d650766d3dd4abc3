"""The page, in Chromium, whose microphone is a file."""

import json
import shutil
import subprocess
import sys

import pytest
import soundfile

from sayspell import Lexicon
from tests.speech import SAID, SPELLED, in_a_row, say

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

PATIENCE_MS = 120_000
OFFLINE = """--disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync""".split()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("demo")


@pytest.fixture(scope="module")
def url(folder):
    options = ["--port", "0", "--no-browser", "--json", "--lexicon", folder / "words.db"]
    command = [sys.executable, "-m", "sayspell", "demo", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            yield json.loads(server.stdout.readline())["url"]
        finally:
            server.terminate()
    assert server.returncode == 0


@pytest.fixture(scope="module")
def browser(folder):
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs chromium")
    side = in_a_row(say("Smith"), say("S, M, I, T, H"), say("yes"), pause_seconds=2.5)
    soundfile.write(folder / "side.wav", side.samples, side.rate)
    microphone = [
        "--use-fake-device-for-media-stream",
        "--use-fake-ui-for-media-stream",
        f"--use-file-for-fake-audio-capture={folder / 'side.wav'}%noloop",
    ]
    expect.set_options(timeout=PATIENCE_MS)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=OFFLINE + microphone)


@pytest.fixture
def page(browser, url):
    """Also checks that no script fails, and that nothing is fetched from elsewhere."""
    problems = []
    with browser.new_context(viewport={"width": 320, "height": 700}) as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", problems.append)
        page.on("console", lambda line: "Security Policy" in line.text and problems.append(line))
        page.on("request", lambda sent: sent.url.startswith(url) or problems.append(sent.url))
        page.goto(url)
        yield page
        assert page.evaluate("document.documentElement.scrollWidth") <= 320
    assert not problems


def test_a_word_is_learned_by_voice_alone_and_said_from_its_phones(page, folder):
    with page.expect_response("**/api/say") as said:
        page.get_by_role("button", name="Use the microphone").click()
        expect(page.locator("#letters")).to_contain_text("SMI")
    assert said.value.ok and said.value.request.post_data_json == {"phones": "S M IH1 TH"}
    expect(page.get_by_role("heading", name="Learned", exact=True)).to_be_visible()
    expect(page.get_by_role("status")).to_have_text("Stored in words.db.")
    expect(page.locator("#iterations ol")).to_have_count(6)
    with Lexicon(folder / "words.db") as lexicon:
        assert "smith" in lexicon


def test_the_sample_is_corrected_and_confirmed_by_keyboard(page):
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#spelling")).to_have_text("kowalski", ignore_case=True)
    page.get_by_label("Type an answer or a correction").fill("the last letter is Y")
    page.keyboard.press("Enter")
    expect(page.locator("#spelling")).to_have_text("kowalsky", ignore_case=True)
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("y")
    expect(page.locator("#prompt")).not_to_contain_text("Is that right?")
    if "sound right?" in page.locator("#prompt").inner_text():  # it is said back if in doubt
        page.keyboard.press("y")
    expect(page.get_by_role("heading", name="Learned", exact=True)).to_be_visible()
    expect(page.get_by_role("button", name="Use the microphone")).to_be_focused()


def enter(page, text):
    page.get_by_label("Type an answer or a correction").fill(text)
    page.keyboard.press("Enter")


def test_a_phone_number_is_typed_in_parts_and_is_not_kept(page, folder):
    page.get_by_label("Ask for").select_option("phone")
    page.get_by_role("button", name="Type", exact=True).click()
    expect(page.locator("#prompt")).to_have_text("What's the phone number?")
    enter(page, "555")
    enter(page, "0142")
    expect(page.locator("#prompt")).to_contain_text("five five five, oh one four two")
    page.get_by_role("button", name="Yes").click()
    expect(page.get_by_role("status")).to_contain_text("never stored")
    with Lexicon(folder / "words.db") as lexicon:
        assert "5550142" not in lexicon


def test_a_bad_pattern_is_named(page):
    page.get_by_label("Pattern").fill("(")
    page.get_by_role("button", name="Type", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("not a regular expression")


def test_a_learned_word_is_listed_heard_and_said_again(page, folder):
    with Lexicon(folder / "words.db") as lexicon:
        lexicon.add("caoimhe", "K IY1 M", written="Caoimhe")
    page.reload()
    with page.expect_response("**/api/say") as said:
        page.get_by_role("button", name="Hear Caoimhe").click()
    assert said.value.request.post_data_json == {"phones": "K IY1 M"}
    page.get_by_role("button", name="Say Caoimhe again").click()
    page.get_by_role("button", name="Stop the microphone").click()
    enter(page, "KWEE-va")
    expect(page.locator("#phones")).to_have_text("K W IY1 V AH0")
    page.get_by_role("button", name="Yes").click()
    expect(page.locator("#words li").first).to_contain_text("Caoimhe /ˈkwivə/")


def test_recordings_are_turns_and_a_bad_one_is_named(page):
    page.set_input_files("#file", {"name": "<b>.wav", "mimeType": "audio/wav", "buffer": b"no"})
    expect(page.get_by_role("alert")).to_contain_text("<b>.wav is not audio")
    page.set_input_files("#file", SAID)
    expect(page.locator("#steps [aria-current]")).to_have_text("Spell it")
    page.set_input_files("#file", SPELLED)
    page.get_by_role("button", name="No", exact=True).click()
    expect(page.locator("#prompt")).to_contain_text("spell it again")


def test_each_other_tab_answers_as_the_arrow_keys_reach_it(page):
    page.keyboard.press("Tab")
    for answer in ("the F B I", "Ещё", "f ai th f u ll y", "weather, with", "Play 2."):
        page.keyboard.press("ArrowRight")
        expect(page.get_by_role("tabpanel").locator(".output")).to_contain_text(answer)
    page.set_input_files("#recording-file", SAID)
    expect(page.get_by_role("button", name="Play 0.").first).to_be_visible()


def test_markup_in_a_text_stays_text(page):
    page.get_by_role("tab", name="Stress").click()
    page.get_by_role("textbox").fill("<img src=x> вода")
    page.get_by_role("button", name="Mark the stress").click()
    expect(page.locator("#stress .answer")).to_have_text("<img src=x> вода́")

import pytest
from playwright.sync_api import expect

from tests.browser.lab import find_browser, open_lab
from tests.teaching.submissions import require


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    require(find_browser(), "Chromium")
    expect.set_options(timeout=60_000)
    with open_lab(tmp_path_factory.mktemp("lab")) as opened:
        yield opened

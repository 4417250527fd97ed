import pytest
from portal import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("portal"), "--upload-limit", 8) as started:
        yield started


@pytest.fixture(scope="session")
def owner(server):
    return server.add_user("an owner", "owner")


@pytest.fixture(scope="session")
def reviewer(server):
    return server.add_user("a reviewer", "reviewer")


@pytest.fixture(scope="session")
def chromium(server):
    from browser import Page  # the other tests run without Selenium
    started = Page(server.url)
    yield started
    started.driver.quit()


@pytest.fixture
def page(chromium, server):
    """With no one signed in. Any error of a script fails the test."""
    chromium.url = server.url
    yield chromium
    errors = chromium.errors()
    chromium.driver.get("about:blank")
    chromium.driver.execute_cdp_cmd("Network.clearBrowserCookies", {})
    assert errors == []

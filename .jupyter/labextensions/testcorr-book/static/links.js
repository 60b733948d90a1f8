// JupyterLite holds the numbered chapters alone. A link to any other page opens it in the book.
const OTHER_PAGE = /^\/?chapters\/([a-z_]+)\.(?:md|ipynb)$/;

export function linkToPages(linkHandler, pages) {
  const openInJupyter = linkHandler.handleLink.bind(linkHandler);
  linkHandler.handleLink = (link, path, place = "") => {
    const [, name] = path.match(OTHER_PAGE) ?? [];
    if (!name) return openInJupyter(link, path, place);
    link.addEventListener("click", (event) => {
      event.preventDefault();
      window.open(`${pages}${name}.html${place}`);
    });
  };
}

// Asks for a project's file, to create it or to open it.
import { t } from "../../kit/messages/t";
import { chooseDestination, chooseFile } from "../../kit/widgets/fileDialogs";
import { switchProject } from "./lifecycle";

export const projectFiles = () => ({ name: t("files.projects"), extensions: ["postil"] });

export async function createProject() {
  const path = await chooseDestination(t("project.new"), t("project.untitled"), projectFiles());
  if (path) await switchProject(path, true);
}

export async function openProject() {
  const path = await chooseFile(t("project.open"), projectFiles());
  if (path) await switchProject(path, false);
}

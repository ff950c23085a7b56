const IMAGE_USER = 10_001;

/** Containers run as the owner of the folder, whose keys nobody else can read, but never as root. */
export function composeUser(): { readonly uid: number; readonly gid: number } {
  const [uid, gid] = [process.getuid?.(), process.getgid?.()];
  return uid ? { uid, gid: gid ?? uid } : { uid: IMAGE_USER, gid: IMAGE_USER };
}

/** What every service of a Compose file has. */
export function hardened(): object {
  const { uid, gid } = composeUser();
  return {
    user: `${uid}:${gid}`,
    read_only: true,
    cap_drop: ["ALL"],
    security_opt: ["no-new-privileges:true"],
    restart: "unless-stopped",
    // A service gives itself ten seconds to stop.
    stop_grace_period: "15s",
  };
}

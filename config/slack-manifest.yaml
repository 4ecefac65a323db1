# The Slack app, for Socket Mode. Paste it at https://api.slack.com/apps under Create New App, From a manifest.
# For signed HTTP, set socket_mode_enabled to false, uncomment each url line and put in your own address.
display_information:
  name: Callout
  description: Alerts and dispatches volunteer search and rescue
  background_color: "#9a3412"
features:
  bot_user:
    display_name: Callout
    always_online: true
  app_home:
    home_tab_enabled: true
    messages_tab_enabled: true
    messages_tab_read_only_enabled: false
  slash_commands:
    - command: /callout
      description: Start, answer or run a callout
      usage_hint: 333 Overdue hiker, Old Rag | help
      should_escape: true
      # url: https://callout.example.org/slack/events
    - command: /avail
      description: Say whether you, or your group, can come
      usage_hint: yes, leaving 1830 | 2 FTL 3 FTM
      should_escape: true
      # url: https://callout.example.org/slack/events
    - command: /aca
      description: Page an Area Command Authority
      usage_hint: the reason
      should_escape: true
      # url: https://callout.example.org/slack/events
    - command: /page
      description: Send a page in pager syntax
      usage_hint: 098-554-804-555-0123
      should_escape: true
      # url: https://callout.example.org/slack/events
    - command: /board
      description: Show the status board
      should_escape: true
      # url: https://callout.example.org/slack/events
    - command: /sos
      description: Report an emergency to dispatch. Call 911 first if you can.
      usage_hint: what happened, and where
      should_escape: true
      # url: https://callout.example.org/slack/events
oauth_config:
  scopes:
    bot:
      - app_mentions:read
      - channels:history
      - channels:read
      - chat:write
      - chat:write.public
      - commands
      - groups:history
      - groups:read
      - im:history
      - im:write
      - users:read
      - users:read.email
settings:
  event_subscriptions:
    # request_url: https://callout.example.org/slack/events
    bot_events:
      - app_home_opened
      - app_mention
      - message.channels
      - message.groups
      - message.im
  interactivity:
    is_enabled: true
    # request_url: https://callout.example.org/slack/events
  socket_mode_enabled: true
  org_deploy_enabled: false
  token_rotation_enabled: false
